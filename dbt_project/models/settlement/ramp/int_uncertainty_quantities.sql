-- FRPDY-BRQ117A. Less supply or more demand than expected is what needs upward ramp.
with inputs as (
    select * from {{ ref('int_ramp_inputs') }}
    semi join {{ ref('int_whole_market_days') }} using (trade_date)
),

demand as (
    select * from {{ ref('int_metered_demand') }}
    semi join {{ ref('int_whole_market_days') }} using (trade_date)
),

outside as (
    select * from {{ ref('int_ramp_pools') }}
),

categorised as (
    select
        trade_date,
        direction,
        pool,
        interval_start,
        case resource_type when 'LOAD' then 'load' when 'GEN' then 'supply' else 'intertie' end as basis,
        sc,
        baa,
        resource,
        -sign * uncertainty_movement_mwh as movement_mwh,
        -sign * case resource_type
            when 'LOAD' then uninstructed_mwh
            when 'GEN' then uncertainty_movement_mwh + uninstructed_mwh
            else operational_adjustment_mwh
        end as deviation_mwh
    from inputs
    where resource_type in ('LOAD', 'GEN', 'ITIE', 'ETIE')
)

select
    * exclude (deviation_mwh),
    cast(greatest(deviation_mwh, 0.0) as decimal(18, 9)) as weight_mwh
from categorised
where movement_mwh <> 0 or deviation_mwh > 0
union all
select
    demand.trade_date,
    directions.direction,
    coalesce(outside.baa, 'EIM_AREA') as pool,
    demand.interval_start,
    'metered_demand' as basis,
    demand.sc,
    demand.baa,
    demand.resource,
    0.0 as movement_mwh,
    demand.demand_mwh as weight_mwh
from demand
cross join {{ directions() }}
left join outside
    on
        demand.baa = outside.baa and directions.direction = outside.direction
        and demand.interval_start = outside.interval_start
