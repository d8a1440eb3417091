-- Each side's requirements against its own realised errors, in the intervals that both sides can score.
with requirements as (
    {{ both_sides(['requirements']) }}
),

realised as (
    {{ both_sides(['realised_samples']) }}
),

targets as (
    select * from {{ source('run', 'target_coverages') }}
),

samples as (
    select
        requirements.side,
        requirements.trade_date,
        requirements.market,
        requirements.baa,
        requirements.direction,
        requirements.interval_start,
        directions.sign * realised.net_demand_error_mw - requirements.requirement_mw as excess_mw,
        count(distinct requirements.side) over (
            partition by
                requirements.market,
                requirements.baa,
                requirements.direction,
                requirements.interval_start,
                realised.basis
        ) = 2 as is_on_both_sides
    from requirements
    inner join {{ directions() }} on requirements.direction = directions.direction
    left join realised
        on
            requirements.side = realised.side
            and requirements.market = realised.market
            and requirements.baa = realised.baa
            and requirements.interval_start = realised.interval_start
),

scored as (
    select
        samples.*,
        targets.base_target,
        targets.base_target <> targets.scenario_target as targets_differ,
        if(samples.side = 'base', targets.base_target, targets.scenario_target) as own_target
    from samples
    inner join targets on samples.market = targets.market and samples.direction = targets.direction
    where samples.excess_mw is not null and samples.is_on_both_sides
),

totals as (
    select
        side,
        trade_date,
        market,
        baa,
        direction,
        targets_differ,
        own_target,
        count(*) as samples,
        cast(count_if(excess_mw > 0) as bigint) as exceedances,
        {{ exact_sum('greatest(excess_mw, 0)') }} as exceedance_mw,
        {{ exact_sum(pinball_loss('excess_mw', 'base_target')) }} as pinball_mw,
        {{ exact_sum(pinball_loss('excess_mw', 'own_target')) }} as own_pinball_mw
    from scored
    group by side, trade_date, market, baa, direction, targets_differ, own_target
)

{% for measure, total, weight, condition in [
    ('scored_samples', 'samples', 'null', 'true'),
    ('coverage', '100 * (samples - exceedances)', 'samples', 'true'),
    ('target_coverage', '100 * own_target * samples', 'samples', 'true'),
    ('exceedances', 'exceedances', 'null', 'true'),
    ('mean_exceedance', 'exceedance_mw', 'exceedances', 'true'),
    ('pinball_loss', 'pinball_mw', 'samples', 'true'),
    ('own_pinball_loss', 'own_pinball_mw', 'samples', 'targets_differ'),
] %}
    select
        side,
        trade_date,
        '{{ measure }}' as measure,
        market,
        baa,
        direction,
        cast({{ total }} as double) as total,
        cast({{ weight }} as double) as weight
    from totals
    where {{ condition }}

    union all by name
{% endfor %}

select
    side,
    trade_date,
    'unscored' as measure,
    market,
    baa,
    direction,
    if(excess_mw is null, 'no_realised_errors', 'not_on_both_sides') as item,
    count(distinct interval_start) as total
from samples
where excess_mw is null or not is_on_both_sides
group by all
