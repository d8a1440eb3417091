with modelled as (
    select * from {{ ref('int_model_members') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

usable_runs as (
    select * from {{ source('run', 'usable_runs') }}
    where days_ahead = 1
),

comparisons as (
    select * from {{ ref('int_comparisons') }}
),

reported as (
    select * from {{ source('store', 'reported_series') }}
),

-- A BAA whose forecasts are all beyond the windows' reach has no model, but is still accounted for.
members as (
    select * from modelled
    union all by name
    select distinct
        trade_dates.trade_date,
        markets.market,
        reported.baa,
        reported.baa as member
    from {{ source('run', 'trade_dates') }} as trade_dates
    cross join markets
    cross join reported
    anti join modelled on trade_dates.trade_date = modelled.trade_date and reported.baa = modelled.baa
),

counts as (
    select * from {{ ref('int_sample_counts') }}
),

forecasts as (
    select * from {{ ref('requirement_forecasts') }}
    where days_ahead = 1
),

stand_ins as (
    select * from {{ ref('stand_in_models') }}
    where direction = 'up'
),

-- Why the latest published models could not stand in.
unusable as (
    select
        trade_date,
        market,
        baa,
        '; the published models of ' || model_date || if(
            bool_and(is_of_the_day_type),
            ' lack ' || nullif(array_to_string(list_sort(list_distinct(flatten(list(lacking)))), ', '), '')
            || ' at the sizing percentiles',
            ' are for another type of day'
        ) as words
    from {{ ref('int_published_models') }}
    group by trade_date, market, baa, model_date
    qualify model_date = max(model_date) over (partition by trade_date, market, baa)
),

-- What the BAA has reported of each market's runs, on any date.
runs as (
    select
        comparisons.market,
        reported.baa,
        bool_or(reported.run = comparisons.forecast_run) as has_forecast,
        bool_or(reported.run = comparisons.realised_run and reported.series = 'demand') as has_realised
    from comparisons
    cross join reported
    group by comparisons.market, reported.baa
),

left_out as (
    select distinct
        findings.trade_date,
        usable_runs.market,
        findings.subject as baa
    from {{ source('run', 'findings') }} as findings
    inner join usable_runs on split_part(findings.series, ' ', 1) = usable_runs.run
    where findings.action = 'left_out'
),

history as (
    select
        trade_date,
        market,
        baa,
        any_value(basis) as basis,
        if(count(*) = 24, min(samples), 0) as fewest_samples,
        24 - count_if(is_enough) as short_hours
    from counts
    group by trade_date, market, baa
),

covered as (
    select
        forecasts.trade_date,
        forecasts.market,
        forecasts.baa,
        count(*) as forecast_intervals,
        count_if(coalesce(counts.is_enough, false) or stand_ins.baa is not null) as intervals
    from forecasts
    left join stand_ins
        on
            forecasts.trade_date = stand_ins.trade_date
            and forecasts.market = stand_ins.market
            and forecasts.baa = stand_ins.baa
            and forecasts.hour_ending = stand_ins.hour_ending
    left join counts
        on
            forecasts.trade_date = counts.trade_date
            and forecasts.market = counts.market
            and forecasts.baa = counts.baa
            and forecasts.hour_ending = counts.hour_ending
    group by forecasts.trade_date, forecasts.market, forecasts.baa
),

models as (
    select
        members.trade_date,
        members.market,
        members.baa,
        bool_and(coalesce(runs.has_forecast, false)) as has_forecast,
        bool_and(coalesce(runs.has_realised, false)) as has_realised,
        bool_or(left_out.baa is not null) as has_left_out,
        nullif(concat_ws(
            ' and ',
            if(bool_or(members.reports_solar), null, 'solar'),
            if(bool_or(members.reports_wind), null, 'wind')
        ), '') as zero_fuels,
        string_agg(members.member, ', ' order by members.member) filter (
            where members.member <> members.baa and coalesce(covered.intervals, 0) = 0
        ) as lacking_members
    from members
    left join runs on members.market = runs.market and members.member = runs.baa
    left join left_out
        on
            members.trade_date = left_out.trade_date
            and members.market = left_out.market
            and members.member = left_out.baa
    left join covered
        on
            members.trade_date = covered.trade_date
            and members.market = covered.market
            and members.member = covered.baa
    group by members.trade_date, members.market, members.baa
),

facts as (
    select
        models.*,
        history.basis,
        markets.min_samples,
        markets.forecast_run,
        comparisons.realised_run,
        coalesce(history.fewest_samples, 0) as fewest_samples,
        coalesce(history.short_hours, 24) as short_hours,
        coalesce(covered.intervals, 0) as intervals,
        coalesce(covered.forecast_intervals, 0) as forecast_intervals,
        unusable.words as why_not_published,
        exists(
            select 1 from stand_ins
            where
                stand_ins.trade_date = models.trade_date
                and stand_ins.market = models.market
                and stand_ins.baa = models.baa
        ) as has_stand_ins,
        cast((
            epoch(timezone('America/Los_Angeles', cast(models.trade_date + 1 as timestamp)))
            - epoch(timezone('America/Los_Angeles', cast(models.trade_date as timestamp)))
        ) / 60 / comparisons.interval_minutes as integer) as day_intervals
    from models
    inner join markets on models.market = markets.market
    inner join comparisons on models.market = comparisons.market and comparisons.basis = 'binding'
    left join history
        on models.trade_date = history.trade_date and models.market = history.market and models.baa = history.baa
    left join covered
        on models.trade_date = covered.trade_date and models.market = covered.market and models.baa = covered.baa
    left join unusable
        on models.trade_date = unusable.trade_date and models.market = unusable.market and models.baa = unusable.baa
),


worded as (
    select
        *,
        'no complete ' || if(market = 'dam', 'dam forecast', 'forecast from any run')
        || ' for ' || (day_intervals - forecast_intervals) || ' of ' || day_intervals || ' intervals'
        || if(has_left_out, ' once implausible values are left out', '') as no_forecast
    from facts
)

select
    trade_date,
    market,
    baa,
    basis,
    fewest_samples,
    intervals,
    zero_fuels,
    case
        when intervals = day_intervals then null
        when intervals = 0 and lacking_members is not null
            then 'members with no requirement: ' || lacking_members
        when has_stand_ins and intervals < forecast_intervals
            then
                'no model, ours or published, for ' || (forecast_intervals - intervals) || ' of ' || day_intervals
                || ' intervals'
        when has_stand_ins then no_forecast
        when market <> 'dam' and basis is null
            then 'no real-time error history: ' || case
                when not has_forecast and not has_realised
                    then 'it takes past ' || forecast_run || ' and ' || realised_run || ' forecasts'
                when not has_forecast then 'it takes past ' || forecast_run || ' forecasts too'
                when not has_realised then 'it takes past ' || realised_run || ' forecasts too'
                else 'no interval in the window has all its ' || forecast_run || ' and ' || realised_run || ' values'
            end
        when not has_forecast then 'no ' || forecast_run || ' forecasts'
        when not has_realised then 'no realised history'
        when basis is null then 'no interval in the window has all its forecast and realised values'
        when short_hours > 0 and (intervals < forecast_intervals or short_hours = 24)
            then 'fewer than ' || min_samples || ' samples in ' || short_hours || ' of 24 hours'
        else no_forecast
    end || coalesce(if(intervals < forecast_intervals, why_not_published, null), '') as reason
from worded
