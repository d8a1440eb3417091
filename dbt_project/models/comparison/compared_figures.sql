with published as (
    select * from {{ ref('int_published_rounding') }}
),

ours as (
    select * from {{ ref('int_our_figures') }}
),

-- noqa: disable=RF02
paired as (
    select
        trade_date,
        market,
        baa,
        interval_start,
        stage,
        direction,
        subject,
        figure,
        ours.is_optional,
        published.amount as published,
        published.tolerance,
        -- A test that is met may be published as short by nothing.
        if(figure = 'insufficiency_mw' and published.amount = 0 and ours.amount < 0, 0, ours.amount) as ours
    from ours
    full join published using (trade_date, market, baa, interval_start, stage, direction, subject, figure)
    where trade_date in (select trade_date from {{ source('run', 'trade_dates') }})
),
-- noqa: enable=RF02

judged as (
    select
        *,
        ours - published as difference,
        count(published) over same_stage > 0 as stage_is_published,
        count(ours) over same_stage > 0 as stage_is_ours
    from paired
    window same_stage as (partition by trade_date, market, baa, interval_start, stage, direction)
)

select
    * exclude (is_optional, stage_is_published, stage_is_ours),
    case
        when abs(difference) <= tolerance then 'equal'
        when difference is not null then 'differs'
        -- Curves with different numbers of segments differ.
        when stage = 'demand_curve' and stage_is_published and stage_is_ours then 'differs'
        when ours is null then 'published_only'
        else 'ours_only'
    end as outcome
from judged
where published is not null or not (is_optional and stage_is_published)
