with awards as (
    {{ determinants([
        'fmm_award', 'rtd_award', 'fmm_price', 'rtd_price', 'adjustment', 'reserve_award', 'ramp_capable',
    ], 5, directed=true) }}
),

-- These have no direction. Gathered apart, each is read once, not once for each.
movement as (
    {{ determinants([
        'schedule_movement', 'fmm_movement', 'rtd_movement', 'filtered_movement',
        'uninstructed_energy', 'operational_adjustment', 'uncertainty_movement', 'wholesale_exemption',
    ], 5) }}
),

both_ways as (
    select
        movement.*,
        directions.direction
    from movement
    cross join {{ directions() }}
),

given as (
    select * from awards
    full join both_ways using (trade_date, resource, direction, interval_start)
),

resources as (
    select * from {{ ref('int_settled_resources') }}
),

outside as (
    select * from {{ ref('int_ramp_pools') }}
),

settings as (
    select * from {{ source('run', 'settlement_settings') }}
)

select
    given.trade_date,
    given.resource,
    given.direction,
    given.interval_start,
    resources.sc,
    resources.baa,
    resources.resource_type,
    coalesce(outside.baa, 'EIM_AREA') as pool,
    if(given.direction = 'up', 1, -1) as sign,
    coalesce(given.fmm_award, 0.0) as fmm_award_mw,
    coalesce(given.rtd_award, 0.0) as rtd_award_mw,
    given.fmm_price,
    given.rtd_price,
    coalesce(given.adjustment, 0.0) as adjustment_usd,
    -- CC7081-3.0, DAME-BRQ-09320: null where the FMM award is not settled against a reserve award.
    case
        when given.reserve_award > 0 and given.trade_date >= settings.enhancements_from
            then coalesce(given.ramp_capable, 0.0)
    end as ramp_capable_mw,
    -- DAME-BRQ-09340
    if(given.trade_date >= settings.enhancements_from, coalesce(given.schedule_movement, 0.0), 0.0)
        as schedule_movement_mw,
    coalesce(given.fmm_movement, 0.0) as fmm_movement_mw,
    coalesce(given.filtered_movement, given.rtd_movement, 0.0) as rtd_movement_mw,
    coalesce(given.uninstructed_energy, derived.uninstructed_mwh, 0.0) as uninstructed_mwh,
    coalesce(given.operational_adjustment, derived.operational_adjustment_mwh, 0.0) as operational_adjustment_mwh,
    coalesce(given.uncertainty_movement, 0.0) as uncertainty_movement_mwh,
    coalesce(given.wholesale_exemption = 1, false) as is_exempt
from given
cross join settings
inner join resources on given.trade_date = resources.trade_date and given.resource = resources.resource
left join {{ ref('int_derived_deviations') }} as derived
    on given.resource = derived.resource and given.interval_start = derived.interval_start
left join outside
    on
        resources.baa = outside.baa and given.direction = outside.direction
        and given.interval_start = outside.interval_start
