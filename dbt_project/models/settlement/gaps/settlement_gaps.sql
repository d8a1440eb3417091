with resources as (
    select * from {{ ref('int_energy_resources') }}
    where not is_in_whole_market
),

unmetered_ramp as (
    select
        ramp.trade_date,
        'ramp_' || ramp.direction || '_uncertainty' as charge,
        ramp.resource,
        ramp.interval_start,
        if(levels.metered_mwh is null, 'metered_energy', 'rtd_energy') as term,
        '' as direction,
        'Nothing is rescinded' as assumption
    from {{ ref('ramp_uncertainty') }} as ramp
    semi join {{ ref('int_reported_resources') }} using (trade_date, resource)
    left join {{ ref('int_energy_intervals') }} as levels using (trade_date, resource, interval_start)
    where coalesce(levels.supplied_uninstructed_mwh, levels.metered_mwh - levels.rtd_mw) is null
),

own_weights as (
    select
        prices.trade_date,
        resources.charge_prefix || 'uninstructed_energy' as charge,
        prices.resource,
        prices.interval_start,
        'load_price' as term,
        '' as direction,
        'The hour''s RTD prices are weighted by its own deviations, and not by the BAA''s' as assumption
    from {{ ref('int_load_prices') }} as prices
    inner join resources using (trade_date, resource)
    where prices.has_own_weights and prices.price is not null
),

gaps as (
    select * exclude (is_fault) from {{ ref('int_absences') }}
    where not is_fault
    union all by name
    select * from unmetered_ramp
    union all by name
    select * from own_weights
    union all by name
    select
        daily.*,
        days.day_start as interval_start,
        true as is_all_day
    from {{ ref('int_daily_gaps') }} as daily
    inner join {{ source('run', 'days') }} as days using (trade_date)
),

ends as (
    select
        trade_date,
        {{ start_of('max(interval_start)', 60, 60) }} as day_end
    from {{ source('run', 'hours') }}
    group by trade_date
),

-- A price may be finer than the line that needs it.
lines as (
    select
        gaps.*,
        charges.charge_code,
        least(charges.minutes, 60) * 60000000::bigint as microseconds,
        epoch_us(gaps.interval_start) // microseconds * microseconds as start_us,
        if(coalesce(gaps.is_all_day, false), ends.day_end, make_timestamptz(start_us + microseconds)) as interval_end
    from gaps
    inner join {{ ref('int_charges') }} as charges using (trade_date, charge)
    inner join ends using (trade_date)
)

select
    lines.trade_date,
    lines.resource,
    lines.charge,
    make_timestamptz(lines.start_us) as interval_start,
    names.name as determinant,
    settled.sc,
    lines.charge_code,
    names.input as lacks,
    max(lines.interval_end) as interval_end,
    min(lines.assumption) as assumption
from lines
inner join {{ source('run', 'determinant_names') }} as names using (term, direction)
inner join {{ ref('int_settled_resources') }} as settled using (trade_date, resource)
group by all
