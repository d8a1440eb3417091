-- DAME-BRQ-01150 and 01160
with trade_dates as (
    select * from {{ source('run', 'trade_dates') }}
),

buses as (
    select * from {{ source('store', 'buses') }}
),

ver_capacity as (
    select
        node,
        {{ exact_sum('pmax_mw') }} as capacity_mw
    from {{ source('store', 'resources') }}
    where resource_type in ('solar', 'wind')
    group by node
),

weights as (
    select
        buses.baa,
        buses.bus,
        coalesce(buses.surplus_zone, buses.baa) as surplus_zone,
        buses.load_mw + coalesce(ver_capacity.capacity_mw, 0) as weight_mw
    from buses
    left join ver_capacity on buses.bus = ver_capacity.node
),

totals as (
    select
        baa,
        {{ exact_sum('weight_mw') }} as total_mw
    from weights
    group by baa
)

select
    trade_dates.trade_date,
    weights.baa,
    weights.bus,
    weights.surplus_zone,
    least(weights.weight_mw / totals.total_mw, 1) as factor
from trade_dates
cross join weights
inner join totals on weights.baa = totals.baa
where weights.weight_mw > 0
