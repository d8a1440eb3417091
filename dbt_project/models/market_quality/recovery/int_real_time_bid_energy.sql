with resources as (
    select * from {{ source('store', 'resources') }}
),

energy as (
    select * from {{ ref('int_settled_awards') }}
    where product = 'energy'
),

dispatch as (
    select
        trade_date,
        interval_start,
        resource,
        award_mw as rtd_mw,
        {{ start_of('interval_start', 15) }} as quarter_start
    from energy
    where market_run = 'rtd'
),

overrides as (
    select * from {{ source('store', 'overrides') }}
    where override_type = 'ver_forecast'
),

limits as (
    select
        forecasts.interval_start,
        forecasts.resource,
        forecasts.run,
        coalesce(overrides.override_mw, forecasts.max_mw) as max_mw
    from {{ source('store', 'resource_forecasts') }} as forecasts
    left join overrides
        on
            forecasts.resource = overrides.element
            and {{ start_of('forecasts.interval_start', 15) }} = overrides.interval_start
    where forecasts.run in ('fmm_binding', 'rtd_binding')
),

own_charge as (
    select * from {{ ref('int_own_charge_hours') }}
    where market = 'rtm'
),

-- What RTD mitigates is the bid as the FMM left it.
mitigated as (
    select * from {{ source('store', 'real_time_mitigated_bids') }}
    where product = 'energy'
),

intervals as (
    select
        dispatch.*,
        states.hour_start,
        states.configuration,
        states.reference_configuration,
        fmm.award_mw as fmm_mw,
        coalesce(schedules.schedule_mw, 0) as schedule_mw,
        least(fmm_cap.mitigated_price, rtd_cap.mitigated_price) as price_cap,
        resources.resource_type = 'storage' as is_storage,
        ranges.floor_mw,
        -- Solar and wind are taken to have had no more to give than they were dispatched for.
        greatest(ranges.floor_mw, least(
            ranges.ceiling_mw, fmm_limit.max_mw, rtd_limit.max_mw,
            if(resources.resource_type in ('solar', 'wind'), dispatch.rtd_mw, null),
            if(states.is_out or resources.dispatch_minutes = 60, ranges.floor_mw, null),
            if(own_charge.resource is null, null, ranges.floor_mw)
        )) as ceiling_mw
    from dispatch
    inner join resources using (resource)
    inner join {{ ref('int_commitment_states') }} as states
        on dispatch.resource = states.resource and dispatch.quarter_start = states.interval_start
    inner join {{ ref('int_economic_ranges') }} as ranges
        on dispatch.resource = ranges.resource and states.hour_start = ranges.interval_start and ranges.market = 'rtm'
    inner join energy as fmm
        on dispatch.resource = fmm.resource and dispatch.quarter_start = fmm.interval_start and fmm.market_run = 'fmm'
    left join {{ ref('int_schedules') }} as schedules
        on dispatch.resource = schedules.resource and states.hour_start = schedules.interval_start
    left join own_charge on dispatch.resource = own_charge.resource and states.hour_start = own_charge.interval_start
    {% for run, start in [('fmm', 'quarter_start'), ('rtd', 'interval_start')] %}
        left join limits as {{ run }}_limit
            on
                dispatch.resource = {{ run }}_limit.resource and dispatch.{{ start }} = {{ run }}_limit.interval_start
                and {{ run }}_limit.run = '{{ run }}_binding'
        left join mitigated as {{ run }}_cap
            on
                dispatch.resource = {{ run }}_cap.resource and dispatch.{{ start }} = {{ run }}_cap.interval_start
                and {{ run }}_cap.market_run = '{{ run }}'
    {% endfor %}
),

-- A battery's state of charge, which its own earlier bids decide, can force it to give up its schedule. So what it
-- buys or sells back of that schedule is at its own risk, and only energy beyond the schedule counts.
beyond_schedule as (
    select
        * replace (
            if(is_storage and schedule_mw > 0, least(greatest(schedule_mw, floor_mw), ceiling_mw), floor_mw)
                as floor_mw,
            if(is_storage and schedule_mw < 0, least(greatest(schedule_mw, floor_mw), ceiling_mw), ceiling_mw)
                as ceiling_mw
        ),
        ceiling_mw > floor_mw as is_dispatchable
    from intervals
),

-- Energy outside the range that was bid follows from a self-schedule, a derate or a forecast, and not from the market.
within_range as (
    select
        * replace (
            {% for mw in ['schedule_mw', 'fmm_mw', 'rtd_mw'] %}
                least(greatest({{ mw }}, floor_mw), ceiling_mw) as {{ mw }}{{ ',' if not loop.last }}
            {% endfor %}
        )
    from beyond_schedule
),

segments as (
    select
        bids.interval_start as hour_start,
        bids.resource,
        modes.configuration,
        bids.price,
        bids.quantity_mw as to_mw,
        greatest(modes.pmin_mw, lag(bids.quantity_mw) over (
            partition by bids.interval_start, bids.resource, modes.configuration order by bids.segment
        )) as from_mw
    from {{ source('store', 'real_time_bids') }} as bids
    inner join {{ ref('int_operating_modes') }} as modes
        on
            bids.trade_date = modes.trade_date and bids.resource = modes.resource
            and coalesce(bids.configuration, '') = modes.configuration
    where bids.product = 'energy'
),

-- The area under its configuration's curve up to the dispatch, less that under the reference's up to the schedule.
ends as (
    select
        *,
        unnest([configuration, reference_configuration]) as curve,
        unnest([rtd_mw, schedule_mw]) as end_mw,
        unnest([1, -1]) as sign
    from within_range
    where rtd_mw <> schedule_mw or configuration is distinct from reference_configuration
),

costs as (
    select
        ends.interval_start,
        ends.resource,
        sum(
            ends.sign * least(segments.price, ends.price_cap) * (
                least(greatest(ends.end_mw, segments.from_mw, ends.floor_mw), segments.to_mw)
                - least(greatest(0, segments.from_mw, ends.floor_mw), segments.to_mw)
            )
        ) / 12 as cost_usd
    from ends
    inner join segments
        on
            ends.resource = segments.resource and ends.hour_start = segments.hour_start
            and ends.curve = segments.configuration
    group by all
)

select
    within_range.trade_date,
    within_range.interval_start,
    within_range.hour_start,
    within_range.resource,
    within_range.is_dispatchable,
    round(within_range.fmm_mw - within_range.schedule_mw, 6) as fmm_increment_mw,
    round(within_range.rtd_mw - within_range.fmm_mw, 6) as rtd_increment_mw,
    coalesce(costs.cost_usd, 0) as cost_usd
from within_range
left join costs using (interval_start, resource)
