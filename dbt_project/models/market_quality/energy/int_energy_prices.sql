with nodal as (
    select * from {{ ref('int_settled_prices') }}
    where product = 'energy'
),

awards as (
    select * from {{ ref('int_settled_awards') }}
    where product = 'energy'
),

-- Demand that took the forecast stood at its BAA's LAP, whatever the node of the load that answers for it.
blended as (
    select
        nodal.market_run,
        nodal.interval_start,
        injections.resource,
        round(
            {{ exact_sum('injections.injection_mw * coalesce(injections.own_price, nodal.price)') }}
            / nullif({{ exact_sum('injections.injection_mw') }}, 0), 6
        ) as price
    from {{ ref('int_day_ahead_injections') }} as injections
    inner join nodal using (interval_start, node, product)
    semi join {{ ref('int_market_resources') }} as loads
        on injections.resource = loads.resource and loads.kind = 'load' and loads.node <> loads.baa || '_LAP'
    where nodal.market_run = 'ifm'
    group by all
)

-- Its own price where it was in the run, else its node's.
select
    nodal.trade_date,
    nodal.market_run,
    nodal.interval_start,
    resources.resource,
    resources.baa,
    resources.node,
    coalesce(blended.price, awards.price, nodal.price) as price,
    nodal.loss_component,
    coalesce(awards.price, nodal.price) - nodal.price + nodal.correction as own_component
from nodal
inner join {{ ref('int_market_resources') }} as resources using (trade_date, node)
left join awards using (market_run, interval_start, resource)
left join blended using (market_run, interval_start, resource)
