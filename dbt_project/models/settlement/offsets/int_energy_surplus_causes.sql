-- Why a BAA's energy components do not net to nothing, apart from a balance that the market could not meet.
with given as (
    {{ determinants([
        'fmm_demand', 'rtd_demand', 'day_ahead_losses', 'fmm_losses', 'rtd_losses', 'fmm_system_price', 'rtd_system_price',
    ], 5, by=['baa']) }}
),

load_schedules as (
    select
        resources.baa,
        intervals.interval_start,
        sum(intervals.schedule_mw) as schedule_mw
    from {{ ref('int_energy_intervals') }} as intervals
    inner join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
    where resources.is_load
    group by all
),

deviations as (
    select
        baa,
        interval_start,
        sum(if(run = 'fmm', quantity_mwh, 0)) as fmm_mwh,
        sum(if(run = 'rtd', quantity_mwh, 0)) as rtd_mwh
    from {{ ref('int_real_time_legs') }}
    where not is_instructed
    group by all
),

-- In MW: what deviations were billed for at each run's price, less the change in demand that the run served.
quantities as (
    select
        given.*,
        -12 * coalesce(deviations.fmm_mwh, 0) - coalesce(given.fmm_demand, 0) - coalesce(load_schedules.schedule_mw, 0)
            as fmm_mw,
        -12 * coalesce(deviations.rtd_mwh, 0) - coalesce(given.rtd_demand, 0) + coalesce(given.fmm_demand, 0) as rtd_mw,
        coalesce(given.day_ahead_losses, 0) - coalesce(given.fmm_losses, 0) as fmm_saved_mw,
        coalesce(given.fmm_losses, 0) - coalesce(given.rtd_losses, 0) as rtd_saved_mw
    from given
    left join load_schedules using (baa, interval_start)
    left join deviations using (baa, interval_start)
)

select
    trade_date,
    {{ start_of('interval_start', 60) }} as interval_start,
    baa,
    sum({{ scaled('fmm_mw', 'fmm_system_price', 12) }} + {{ scaled('rtd_mw', 'rtd_system_price', 12) }})
        as load_pricing_usd,
    sum({{ scaled('fmm_saved_mw', 'fmm_system_price', 12) }} + {{ scaled('rtd_saved_mw', 'rtd_system_price', 12) }})
        as saved_losses_usd
from quantities
group by all
