-- A level that is not known is null. The whole market's determinants leave out zeros, so there all are known.
with given as (
    {{ determinants([
        'day_ahead_energy', 'schedule', 'fmm_energy', 'rtd_energy', 'metered_energy', 'fmm_instructed', 'rtd_instructed',
        'fmm_energy_price', 'rtd_energy_price', 'fmm_bid_energy', 'rtd_bid_energy',
    ], 5) }}
),

supplied_deviations as (
    select
        trade_date,
        resource,
        interval_start,
        cast(sum(value) as decimal(18, 9)) as supplied_uninstructed_mwh
    from {{ ref('int_determinants') }}
    where term in ('uninstructed_energy', 'operational_adjustment') and is_supplied
    group by all
),

-- An interval of which a participant has no record at all is still to be accounted for.
every_interval as (
    select
        trade_date,
        reported.resource,
        {{ start_of('hours.interval_start', 60, 'steps.minutes') }} as interval_start
    from {{ ref('int_reported_resources') }} as reported
    inner join {{ source('run', 'hours') }} as hours using (trade_date)
    cross join range(0, 60, 5) as steps (minutes)
),

unrecorded as (
    select * from every_interval
    anti join given using (resource, interval_start)
),

scheduled as (
    select
        trade_date,
        resource,
        interval_start,
        given.* exclude (trade_date, resource, interval_start),
        supplied_deviations.supplied_uninstructed_mwh,
        resources.is_in_whole_market,
        resources.resource_type in ('ITIE', 'ETIE') as is_intertie,
        coalesce(
            case resources.has_base_schedules
                when true then given.schedule
                when false then given.day_ahead_energy
                else coalesce(given.day_ahead_energy, given.schedule)
            end,
            0.0
        ) as schedule_mw,
        -- A unit that is off often has no real-time rows, though its meter shows the station's own load.
        abs(12 * coalesce(given.metered_energy, 0.0)) <= settings.idle_share * coalesce(resources.size_mw, 0.0)
        and coalesce(given.fmm_energy, 0.0) = 0 and coalesce(given.rtd_energy, 0.0) = 0 as is_still
    from (
        select * from given
        union all by name
        select * from unrecorded
    ) as given
    full join supplied_deviations using (trade_date, resource, interval_start)
    left join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
    cross join {{ source('run', 'settlement_settings') }} as settings
)

select
    trade_date,
    resource,
    interval_start,
    schedule_mw,
    coalesce(fmm_energy, if(is_in_whole_market or (is_still and schedule_mw = 0), 0.0, null)) as fmm_mw,
    coalesce(rtd_energy, if(is_in_whole_market or (is_still and schedule_mw = 0), 0.0, null)) as rtd_mw,
    coalesce(metered_energy, if(is_in_whole_market or (is_intertie and is_still and schedule_mw = 0), 0.0, null))
        as metered_mwh,
    fmm_instructed as supplied_fmm_mwh,
    rtd_instructed as supplied_rtd_mwh,
    supplied_uninstructed_mwh,
    fmm_energy_price as fmm_price,
    rtd_energy_price as rtd_price,
    fmm_bid_energy as fmm_bid_mw,
    rtd_bid_energy as rtd_bid_mw
from scheduled
