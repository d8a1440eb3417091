{%- set amounts = [
    'energy_usd', 'attribution_usd', 'congestion_usd', 'loss_usd', 'ghg_usd', 'caused_congestion_usd',
    'transfer_value_usd', 'transfer_revenue_usd', 'saved_losses_usd', 'load_pricing_usd', 'unaccounted_mwh',
] -%}
with components as (
    select * from {{ ref('int_real_time_components') }}
),

parts as (
    select
        trade_date,
        {{ start_of('interval_start', 60) }} as interval_start,
        baa,
        sum(exact_usd) filter (where not ends_with(charge, '_attribution')) as energy_usd,
        sum(exact_usd) filter (where ends_with(charge, '_attribution')) as attribution_usd
    from {{ ref('int_energy_entries') }}
    where pool = 'EIM_AREA'
    group by all
    union all by name
    select
        {% for component in ('congestion', 'loss', 'ghg') %}
            if(component = '{{ component }}', amount_usd, null) as {{ component }}_usd,
        {% endfor %}
        trade_date,
        interval_start,
        baa
    from components
    union all by name
    select
        trade_date,
        interval_start,
        causing_baa as baa,
        amount_usd as caused_congestion_usd
    from components
    where component = 'congestion'
    union all by name
    select * from {{ ref('int_transfer_values') }}
    where market = 'real_time'
    union all by name
    select * from {{ ref('int_energy_surplus_causes') }}
    union all by name
    select * from {{ ref('int_unaccounted_energy') }}
),

totals as (
    select
        {% for amount in amounts %}
            cast(coalesce(sum({{ amount }}), 0) as decimal(18, 9)) as {{ amount }},
        {% endfor %}
        trade_date,
        interval_start,
        baa
    from parts
    semi join {{ ref('int_priced_market_days') }} using (trade_date)
    group by all
),

regulated as (
    {{ determinants(['ghg_regulated'], by=['baa']) }}
),

demand as (
    select
        interval_start,
        baa,
        sum(weight) as demand_mwh
    from {{ ref('int_hourly_payers') }}
    where basis = 'measured_demand'
    group by all
),

-- Attribution is paid on day-ahead transfers too, which bore no greenhouse gas component. That cost falls on the
-- regulated area's BAAs, by measured demand.
weighted as (
    select
        totals.*,
        sum(totals.ghg_usd + totals.attribution_usd) over whole_area as area_usd,
        if(
            coalesce(regulated.ghg_regulated, 0) = coalesce(max(regulated.ghg_regulated) over whole_area, 0),
            coalesce(demand.demand_mwh, 0), 0
        ) as weight
    from totals
    left join regulated using (trade_date, baa)
    left join demand using (interval_start, baa)
    window whole_area as (partition by totals.interval_start)
),

shared as (
    select
        * exclude (attribution_usd, area_usd, weight),
        coalesce({{ scaled('area_usd', 'weight', 'sum(weight) over (partition by interval_start)') }}, 0.0)
            as ghg_surplus_usd
    from weighted
)

select
    *,
    cast(energy_usd - congestion_usd - loss_usd - ghg_usd + transfer_value_usd + ghg_surplus_usd as decimal(18, 9))
        as energy_surplus_usd
from shared
