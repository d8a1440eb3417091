with commitments as (
    {{ both_sides_runs(['day_ahead_commitments', 'real_time_commitments']) }}
),

runs as (
    {{ both_sides_runs(['day_ahead_market_runs', 'real_time_market_runs']) }}
),

bills as (
    {{ both_sides(['settlement_lines']) }}
),

resources as (
    {{ both_sides(['resources']) }}
),

multi_stage as (
    select
        side,
        resource
    from ({{ both_sides(['configurations']) }})
    group by all
    having count(*) > 1
    union
    select
        side,
        resource
    from resources
    where resource_type = 'pumped_hydro' and pump_mw > 0
),

-- A scenario's inputs can make a resource multi-stage on one side alone.
single_stage as (
    select
        side,
        resource
    from resources
    anti join multi_stage using (side, resource)
),

-- Real time counts their minimum load from that of the IFM's configuration, which the two sides may not share.
ifm_configurations as (
    select
        side,
        resource,
        interval_start as hour_start,
        min_load_cost_usd as usd_per_h
    from commitments
    semi join multi_stage using (resource)
    anti join single_stage using (side, resource)
    where market = 'ifm'
),

-- RTD holds these at the FMM's schedule and gives that no cost, so a side that used them more would look cheaper.
slower as (
    select
        side,
        resource,
        interval_start as quarter_start,
        energy_cost_usd / hours as usd_per_h
    from commitments
    inner join resources using (side, resource)
    where market = 'fmm' and dispatch_minutes > 5
),

-- The FMM does the same with HASP's schedules.
hourly_blocks as (
    select
        side,
        resource,
        interval_start as quarter_start,
        energy_cost_usd * 4 as usd_per_h
    from ({{ both_sides(['real_time_commitments']) }})
    inner join resources using (side, resource)
    where market_run = 'hasp' and dispatch_minutes = 60
),

costs as (
    select
        own.side,
        own.trade_date,
        own.market,
        own.start_up_cost_usd as start_up,
        own.capacity_cost_usd as capacity,
        own.min_load_cost_usd + if(own.online, coalesce(ifm.usd_per_h, 0), 0) * own.hours as running_usd,
        coalesce(blocks.usd_per_h * own.hours, slower.usd_per_h * own.hours, own.energy_cost_usd) as energy_usd,
        if(own.output_mw < 0, 0, running_usd) as minimum_load,
        if(own.output_mw < 0, 0, energy_usd) as energy,
        if(own.output_mw < 0, -running_usd - energy_usd, 0) as demand_value
    from commitments as own
    left join ifm_configurations as ifm
        on
            own.side = ifm.side and own.resource = ifm.resource and own.market in ('fmm', 'rtd')
            and {{ start_of('own.interval_start', 60) }} = ifm.hour_start
    left join slower
        on
            own.side = slower.side and own.resource = slower.resource and own.market = 'rtd'
            and {{ start_of('own.interval_start', 15) }} = slower.quarter_start
    left join hourly_blocks as blocks
        on
            own.side = blocks.side and own.resource = blocks.resource and own.market in ('fmm', 'rtd')
            and {{ start_of('own.interval_start', 15) }} = blocks.quarter_start
),

parts as (
    unpivot costs on start_up, minimum_load, energy, capacity into name item value usd
)

select
    side,
    trade_date,
    'bid_cost_part' as measure,
    market,
    item,
    {{ exact_sum('usd') }} as total
from parts
group by all

union all by name

select
    side,
    trade_date,
    'bid_cost' as measure,
    market,
    {{ exact_sum('usd') }} as total
from parts
group by all

union all by name

select
    side,
    trade_date,
    'demand_value' as measure,
    market,
    {{ exact_sum('demand_value') }} as total
from costs
where market <> 'ruc'
group by all

union all by name

select
    side,
    trade_date,
    'commitment_gap' as measure,
    market,
    {{ exact_sum('100 * gap') }} as total,
    count(*) as weight
from runs
where market <> 'rtd'
group by all

union all by name

select
    side,
    trade_date,
    'bill' as measure,
    sc,
    cast(sum(amount_usd) as double) as total
from bills
group by all

union all by name

select
    side,
    trade_date,
    'charge' as measure,
    sc,
    cast(charge_code as varchar) as charge_code,
    cast(sum(amount_usd) as double) as total
from bills
group by all
