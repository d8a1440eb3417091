{#
Splits each cost between the categories by their uncertainty movement. `costs` has a cost_usd for each pool and interval;
`categories` has each basis's movement_mwh and total weight_mwh. What no category can take goes to metered demand.
#}
{% macro category_tranches(costs, categories) -%}
with shares as (
    select
        *,
        {{ scaled('cost_usd', 'movement_mwh', 'sum(movement_mwh) over (partition by trade_date, direction, pool, interval_start)') }} as share_usd
    from {{ costs }}
    inner join {{ categories }} using (trade_date, direction, pool, interval_start)
    where movement_mwh > 0
)

select trade_date, direction, pool, interval_start, basis, share_usd as cost_usd
from shares
where weight_mwh > 0
union all
select
    trade_date,
    direction,
    pool,
    interval_start,
    'metered_demand' as basis,
    -- The categories' shares were cut short, which leaves a few billionths that are nobody's.
    cast(round(any_value(costs.cost_usd) - coalesce(sum(share_usd) filter (where weight_mwh > 0), 0), 8) as decimal(18, 9))
        as cost_usd
from {{ costs }} as costs
left join shares using (trade_date, direction, pool, interval_start)
group by all
{%- endmacro %}
