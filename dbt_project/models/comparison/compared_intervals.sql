with stages as (
    select * from {{ source('run', 'compared_stages') }}
),

-- A model or a threshold holds for each of its hour's intervals.
by_interval as (
    select
        figures.* exclude (interval_start),
        stages.place,
        make_timestamptz(epoch_us(figures.interval_start) + 60000000 * unnest(range(
            0, if(stages.is_hourly, 60, 1), {{ run_minutes('figures.market') }}
        ))) as interval_start
    from {{ ref('compared_figures') }} as figures
    inner join stages on figures.stage = stages.stage
),

by_stage as (
    select
        trade_date,
        market,
        baa,
        interval_start,
        stage,
        place,
        bool_or(outcome = 'equal') as has_equal,
        bool_or(outcome = 'differs') as has_difference,
        bool_or(outcome = 'ours_only') as has_ours_only,
        bool_or(outcome = 'published_only') as has_published_only,
        if(bool_or(outcome in ('equal', 'differs')), 'part of ', '') || stage as what_is_missing
    from by_interval
    group by trade_date, market, baa, interval_start, stage, place
),

intervals as (
    select
        trade_date,
        market,
        baa,
        interval_start,
        case
            when bool_or(has_difference) then 'differs'
            when bool_or(has_equal) then if(bool_or(has_published_only), 'partly_compared', 'equal')
            when bool_or(has_published_only) then 'published_only'
            else 'ours_only'
        end as outcome,
        string_agg(stage, ', ' order by place) filter (
            where has_equal and not has_difference and not has_published_only
        ) as equal_stages,
        string_agg(stage, ', ' order by place) filter (where has_difference) as differing_stages,
        string_agg(what_is_missing, ', ' order by place) filter (where has_ours_only) as not_published,
        string_agg(what_is_missing, ', ' order by place) filter (where has_published_only) as not_ours
    from by_stage
    group by trade_date, market, baa, interval_start
),

first_differences as (
    select * exclude (outcome, place) rename (stage as first_stage) from by_interval
    where outcome = 'differs'
    qualify row_number() over (
        partition by trade_date, market, baa, interval_start
        order by place asc, abs(difference) desc nulls last, direction asc, subject asc, figure asc
    ) = 1
)

select * from intervals
left join first_differences using (trade_date, market, baa, interval_start)
