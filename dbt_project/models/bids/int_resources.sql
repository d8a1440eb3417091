-- DAME-BRQ-01130, 01200 and 03090
with trade_dates as (
    select * from {{ source('run', 'trade_dates') }}
),

settings as (
    select * from {{ source('run', 'bid_settings') }}
),

resources as (
    select * from {{ source('store', 'resources') }}
),

coordinators as (
    select * from {{ source('store', 'coordinators') }}
),

baas as (
    select * from {{ source('store', 'baas') }}
),

nodes as (
    select
        bus as node,
        baa
    from {{ source('store', 'buses') }}
    union distinct
    select
        baa || '_LAP' as node,
        baa
    from {{ source('store', 'buses') }}
),

-- A market refuses a resource that is off its network, but a price taker needs none.
located as (
    select resources.* replace (coalesce(nodes.baa, resources.baa, settings.host_baa) as baa)
    from resources
    cross join settings
    left join nodes on resources.node = nodes.node
),

fastest_segments as (
    select
        resource,
        max(ramp_mw_per_min) as ramp_mw_per_min,
        max(ramp_down_mw_per_min) as ramp_down_mw_per_min
    from {{ source('store', 'ramp_segments') }}
    group by resource
),

dearest_starts as (
    select
        resource,
        max(start_up_cost_usd) as usd
    from {{ source('store', 'start_up_costs') }}
    group by resource
),

multi_stage as (
    select distinct resource from {{ source('store', 'configurations') }}
),

rates_in_force as (
    select
        trade_dates.trade_date,
        gmc_rates.rate,
        arg_max(gmc_rates.usd_per_mwh, gmc_rates.effective_date) as usd_per_mwh
    from trade_dates
    inner join {{ source('store', 'gmc_rates') }} as gmc_rates on trade_dates.trade_date >= gmc_rates.effective_date
    group by trade_dates.trade_date, gmc_rates.rate
),

-- From 2026, system operations is replaced by two rates, of which the second is the host BAA's alone.
charges as (
    select
        trade_date,
        sum(usd_per_mwh) filter (
            where rate in ('market_services', if(trade_date < '2026-01-01', 'system_operations', 'real_time_dispatch'))
        ) as everywhere,
        sum(usd_per_mwh) filter (where rate = 'baa_services' and trade_date >= '2026-01-01') as in_host_baa
    from rates_in_force
    group by trade_date
)

select
    trade_dates.trade_date,
    resources.* exclude (ramp_mw_per_min, ramp_down_mw_per_min),
    if(coordinators.net_buyer, null, coalesce(coordinators.portfolio, resources.sc)) as portfolio,
    baas.baa is null or coalesce(baas.dam_join_date <= trade_dates.trade_date, false) as in_day_ahead_market,
    true as ruc_opt_in,
    resources.resource_type in ('load', 'participating_load', 'export', 'virtual_demand') as is_demand,
    resources.resource_type in ('solar', 'wind') as is_ver,
    multi_stage.resource is not null or resources.resource_type = 'pumped_hydro' or (
        resources.resource_type in ('thermal', 'hydro', 'demand_response', 'reliability_demand_response')
        and resources.pmin_mw + resources.start_up_cost_usd + resources.min_load_cost_usd_per_h
        + coalesce(dearest_starts.usd, 0) > 0
    ) as committable,
    -- 2018EIM-BRQ0019
    coalesce(fastest_segments.ramp_mw_per_min, nullif(resources.ramp_mw_per_min, 0), 9999) as ramp_mw_per_min,
    coalesce(fastest_segments.ramp_down_mw_per_min, resources.ramp_down_mw_per_min) as ramp_down_mw_per_min,
    settings.default_energy_bid_scalar * (
        resources.variable_cost + coalesce(charges.everywhere, 0)
        + if(resources.baa = settings.host_baa, coalesce(charges.in_host_baa, 0), 0)
    ) as default_energy_bid
from trade_dates
cross join settings
cross join located as resources
left join baas on resources.baa = baas.baa
left join coordinators on resources.sc = coordinators.sc
left join fastest_segments on resources.resource = fastest_segments.resource
left join dearest_starts on resources.resource = dearest_starts.resource
left join multi_stage on resources.resource = multi_stage.resource
left join charges on trade_dates.trade_date = charges.trade_date
