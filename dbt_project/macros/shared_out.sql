{#
Rows for `allocations`. Each of `tranches` has a charge, pool, interval_start, basis and cost_usd. It is shared between
the sc, baa and resource of those `weights` that have its trade date, basis and `key`. With none, the operator keeps it.
#}
{% macro shared_out(tranches, weights, key, weight='weight') -%}
{%- set matched = (['trade_date', 'basis'] + key) | join(', ') -%}
select
    tranches.trade_date,
    tranches.charge,
    tranches.pool,
    tranches.interval_start,
    tranches.basis,
    coalesce(weights.sc, 'MARKET_OPERATOR') as sc,
    coalesce(weights.baa, '') as baa,
    coalesce(weights.resource, '') as resource,
    cast(tranches.cost_usd as decimal(18, 9)) as cost_usd,
    cast(weights.{{ weight }} as decimal(18, 9)) as weight,
    totals.total_weight,
    coalesce(
        {{ scaled('tranches.cost_usd', 'weights.' ~ weight, 'totals.total_weight') }},
        cast(tranches.cost_usd as decimal(18, 9))
    ) as exact_usd
from {{ tranches }} as tranches
left join (
    select {{ matched }}, cast(sum({{ weight }}) as decimal(18, 9)) as total_weight
    from {{ weights }}
    where {{ weight }} > 0
    group by all
) as totals using ({{ matched }})
left join (select * from {{ weights }} where {{ weight }} > 0) as weights using ({{ matched }})
where tranches.cost_usd <> 0
{%- endmacro %}
