-- change_mw is null where a level is not known, and then absent_term names its determinant.
with resources as (
    select * from {{ ref('int_energy_resources') }}
    where is_billed
),

intervals as (
    select
        levels.*,
        resources.charge_prefix,
        resources.is_load,
        resources.is_virtual,
        {{ start_of('levels.interval_start', 60) }} as hour_start
    from {{ ref('int_energy_intervals') }} as levels
    inner join resources using (trade_date, resource)
),

dispatched as (
    select * from intervals
    where not is_load and not is_virtual
),

load_prices as (
    select * from {{ ref('int_load_prices') }}
),

day_ahead as (
    select
        energy.*,
        resources.is_virtual
    from {{ ref('int_day_ahead_energy') }} as energy
    inner join resources using (trade_date, resource)
),

reversal_prices as (
    select
        resource,
        hour_start as interval_start,
        if(count(fmm_price) = 12, {{ scaled('sum(fmm_price)', 1, 12) }}, null) as price
    from intervals
    where is_virtual
    group by resource, hour_start
),

demand as (
    select
        loads.trade_date,
        loads.resource,
        loads.hour_start as interval_start,
        resources.baa,
        loads.charge_prefix,
        -sum(least(loads.metered_mwh, 0.0)) as demand_mwh
    from intervals as loads
    inner join resources using (trade_date, resource)
    where loads.is_load
    group by all
),

attributed as (
    {{ determinants(['fmm_attribution', 'fmm_attribution_price', 'rtd_attribution', 'rtd_attribution_price'], 5) }}
)

select
    trade_date,
    if(is_virtual, 'virtual_energy', 'day_ahead_energy') as charge,
    resource,
    interval_start,
    60 as minutes,
    0.0 as from_mw,
    schedule_mw as to_mw,
    schedule_mw as change_mw,
    '' as absent_term,
    price,
    'day_ahead_energy_price' as price_term
from day_ahead
union all
select
    day_ahead.trade_date,
    'virtual_reversal' as charge,
    day_ahead.resource,
    day_ahead.interval_start,
    60 as minutes,
    day_ahead.schedule_mw as from_mw,
    0.0 as to_mw,
    -day_ahead.schedule_mw as change_mw,
    '' as absent_term,
    reversal_prices.price,
    'fmm_energy_price' as price_term
from day_ahead
inner join reversal_prices using (resource, interval_start)
union all
select
    trade_date,
    charge_prefix || 'fmm_energy' as charge,
    resource,
    interval_start,
    15 as minutes,
    if(supplied_fmm_mwh is null, schedule_mw, null) as from_mw,
    if(supplied_fmm_mwh is null, fmm_mw, null) as to_mw,
    coalesce(4 * supplied_fmm_mwh, fmm_mw - schedule_mw) as change_mw,
    'fmm_energy' as absent_term,
    fmm_price as price,
    'fmm_energy_price' as price_term
from dispatched
where interval_start = {{ start_of('interval_start', 15) }}
union all
select
    trade_date,
    charge_prefix || 'rtd_energy' as charge,
    resource,
    interval_start,
    5 as minutes,
    if(supplied_rtd_mwh is null, fmm_mw, null) as from_mw,
    if(supplied_rtd_mwh is null, rtd_mw, null) as to_mw,
    coalesce(12 * supplied_rtd_mwh, rtd_mw - fmm_mw) as change_mw,
    if(rtd_mw is null, 'rtd_energy', 'fmm_energy') as absent_term,
    rtd_price as price,
    'rtd_energy_price' as price_term
from dispatched
union all
select
    intervals.trade_date,
    intervals.charge_prefix || 'uninstructed_energy' as charge,
    intervals.resource,
    intervals.interval_start,
    5 as minutes,
    if(supplied_uninstructed_mwh is null, if(intervals.is_load, schedule_mw, rtd_mw), null) as from_mw,
    if(supplied_uninstructed_mwh is null, 12 * metered_mwh, null) as to_mw,
    coalesce(12 * supplied_uninstructed_mwh, 12 * metered_mwh - if(intervals.is_load, schedule_mw, rtd_mw))
        as change_mw,
    if(metered_mwh is null, 'metered_energy', 'rtd_energy') as absent_term,
    if(intervals.is_load, load_prices.price, intervals.rtd_price) as price,
    if(intervals.is_load, load_prices.price_term, 'rtd_energy_price') as price_term
from intervals
left join load_prices on intervals.resource = load_prices.resource and intervals.hour_start = load_prices.interval_start
where not intervals.is_virtual
union all
select
    demand.trade_date,
    demand.charge_prefix || 'unaccounted_energy' as charge,
    demand.resource,
    demand.interval_start,
    60 as minutes,
    null as from_mw,
    null as to_mw,
    coalesce({{ scaled(
        '-unaccounted.unaccounted_mwh', 'demand.demand_mwh',
        'sum(demand.demand_mwh) over (partition by demand.baa, demand.interval_start)'
    ) }}, 0.0) as change_mw,
    '' as absent_term,
    load_prices.price,
    load_prices.price_term
from demand
inner join {{ ref('int_unaccounted_energy') }} as unaccounted using (trade_date, baa, interval_start)
inner join load_prices using (trade_date, resource, interval_start)
{% for run, before in [('fmm', '0.0'), ('rtd', 'fmm_attribution')] %}
    union all
    select
        trade_date,
        '{{ run }}_attribution' as charge,
        resource,
        interval_start,
        5 as minutes,
        coalesce({{ before }}, 0.0) as from_mw,
        coalesce({{ run }}_attribution, 0.0) as to_mw,
        to_mw - from_mw as change_mw,
        '' as absent_term,
        {{ run }}_attribution_price as price,
        '{{ run }}_attribution_price' as price_term
    from attributed
{% endfor %}
