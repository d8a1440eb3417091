-- Each real-time energy line is taken apart by the components of its price. A load's line is first spread over the
-- FMM and RTD intervals whose prices make up its own, and a virtual award's over its four FMM intervals.
with lines as (
    select
        settled.*,
        resources.is_load
    from {{ ref('energy_settlement') }} as settled
    inner join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
    where
        resources.is_in_whole_market
        and settled.charge not in ('day_ahead_energy', 'virtual_energy', 'fmm_attribution', 'rtd_attribution')
),

load_hours as (
    select
        resource,
        {{ start_of('interval_start', 60) }} as hour_start,
        sum(quantity_mwh) as quantity_mwh
    from lines
    where is_load
    group by all
),

legs as (
    select
        resource,
        baa,
        if(ends_with(charge, 'fmm_energy'), 'fmm', 'rtd') as run,
        interval_start,
        quantity_mwh
    from lines
    where not is_load and charge <> 'virtual_reversal'
    union all
    select
        resource,
        baa,
        'fmm' as run,
        {{ start_of('interval_start', 60, 'steps.minutes') }} as interval_start,
        {{ scaled('quantity_mwh', 1, 4) }} as quantity_mwh
    from lines
    cross join range(0, 60, 15) as steps (minutes)
    where charge = 'virtual_reversal'
    union all
    select
        weights.resource,
        weights.baa,
        weights.run,
        if(weights.run = 'fmm', {{ start_of('weights.interval_start', 15) }}, weights.interval_start) as interval_start,
        cast(weights.share * load_hours.quantity_mwh as decimal(18, 9)) as quantity_mwh
    from {{ ref('int_load_weights') }} as weights
    inner join load_hours using (resource, hour_start)
),

components as (
    select
        *,
        term[1:3] as run
    from {{ ref('int_determinants') }}
    where term in ('fmm_congestion', 'rtd_congestion', 'fmm_loss', 'rtd_loss', 'fmm_ghg', 'rtd_ghg')
),

by_baa as (
    select
        baa,
        run,
        interval_start,
        sum(quantity_mwh) as quantity_mwh
    from legs
    group by all
),

amounts as (
    select
        components.trade_date,
        components.interval_start,
        legs.baa,
        components.term,
        components.attribute,
        {{ scaled('-legs.quantity_mwh', 'components.value') }} as amount_usd
    from legs
    inner join components using (resource, run, interval_start)
    union all
    select
        components.trade_date,
        components.interval_start,
        by_baa.baa,
        components.term,
        components.attribute,
        {{ scaled('-by_baa.quantity_mwh', 'components.value') }} as amount_usd
    from by_baa
    inner join components using (baa, run, interval_start)
    where components.resource is null
)

select
    trade_date,
    {{ start_of('interval_start', 60) }} as interval_start,
    baa,
    term[5:] as component,
    coalesce(nullif(attribute, ''), baa) as causing_baa,
    sum(amount_usd) as amount_usd
from amounts
group by all
