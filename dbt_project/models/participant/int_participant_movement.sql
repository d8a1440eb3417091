-- Movement is the change to a run's first advisory interval. Where a resource reports none for a run, the next
-- interval's award stands for that advisory one.
with awards as (
    select * from {{ ref('int_participant_awards') }}
    where market_run in ('fmm', 'rtd')
),

reported as (
    select * from awards
    where product = 'movement'
),

energy as (
    select * from awards
    where product = 'energy'
),

runs as (
    select distinct
        trade_date,
        market_run,
        resource
    from energy
    anti join reported using (trade_date, market_run, resource)
),

steps as (
    select
        lengths.*,
        offsets.minutes
    from (values ('fmm', 15), ('rtd', 5)) as lengths (market_run, length)
    inner join range(0, 60, 5) as offsets (minutes) on offsets.minutes % lengths.length = 0
),

-- An absent award is zero in an hour with no schedule, and otherwise unknown.
levels as (
    select
        runs.*,
        steps.length,
        {{ start_of('schedules.interval_start', 60, 'steps.minutes') }} as interval_start,
        if(schedules.schedule_mw = 0, 0, null) as absent_mw
    from runs
    inner join {{ ref('int_participant_schedules') }} as schedules using (trade_date, resource)
    inner join steps using (market_run)
),

inferred as (
    select
        levels.trade_date,
        levels.market_run,
        levels.interval_start,
        levels.resource,
        coalesce(next_one.award_mw, lead(levels.absent_mw) over in_order)
        - coalesce(this_one.award_mw, levels.absent_mw) as change_mw
    from levels
    left join energy as this_one using (market_run, interval_start, resource)
    left join energy as next_one
        on
            levels.market_run = next_one.market_run and levels.resource = next_one.resource
            and {{ start_of('levels.interval_start', 5, 'levels.length') }} = next_one.interval_start
    window in_order as (
        partition by levels.trade_date, levels.market_run, levels.resource order by levels.interval_start
    )
),

changes as (
    select
        * replace (coalesce(change_mw, 0) as change_mw),
        true as is_inferred
    from inferred
    union all by name
    select
        * exclude (product, award_mw),
        award_mw as change_mw,
        false as is_inferred
    from reported
)

-- With one run's movement alone, the other's would count as zero, and the amount would be wrong.
select
    changes.*,
    if(changes.market_run = 'fmm', round(changes.change_mw / 3, 6), null) as fmm_movement,
    if(changes.market_run = 'rtd', round(changes.change_mw, 6), null) as rtd_movement
from changes
semi join {{ ref('int_participant_resources') }} using (trade_date, resource)
qualify count(distinct changes.market_run) over (partition by changes.trade_date, changes.resource) = 2
