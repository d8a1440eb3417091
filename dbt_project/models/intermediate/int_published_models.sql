-- Each published model that might stand in for one of ours, at the percentiles that the settings size with. An area's
-- never does: it is for the ISO's members, which need not be the home's.
{% set polynomials = ['demand', 'solar', 'wind', 'mosaic'] %}
{% set histograms = ['demand', 'solar', 'wind', 'net_demand'] %}
with markets as (
    select * from {{ source('run', 'markets') }}
),

day_types as (
    select * from {{ ref('int_day_types') }}
),

terms as (
    select
        * rename (trade_date as model_date),
        {{ hour_ending('interval_start') }} as hour_ending,
        if(series in ('solar', 'wind'), 1 - percentile, percentile) as sized_percentile
    from (
        select * from {{ source('store', 'published_polynomials') }}
        union all by name
        select * from {{ source('store', 'published_histograms') }}
    )
),

thresholds as (
    select
        * rename (trade_date as model_date),
        {{ hour_ending('interval_start') }} as hour_ending
    from {{ source('store', 'published_thresholds') }}
    -- The repeated autumn hour has the first one's model.
    qualify row_number() over (partition by trade_date, market, baa, hour_ending, direction order by interval_start) = 1
),

sized as (
    select
        terms.*,
        directions.direction,
        if(directions.direction = 'up', markets.high_percentile, markets.low_percentile) as sizing_percentile,
        abs(terms.sized_percentile - sizing_percentile) < 1e-9 as is_sizing,
        {% for end in ('low', 'high') %}
            terms.series = 'net_demand'
            and abs(terms.percentile - markets.{{ end }}_threshold_percentile) < 1e-9 as is_{{ end }}_bound,
        {% endfor %}
        terms.interval_start as hour_start
    from terms
    inner join markets on terms.market = markets.market
    cross join {{ directions() }}
),

by_hour as (
    select
        model_date,
        market,
        baa,
        hour_ending,
        direction,
        {% for series in polynomials %}
            {% for name in 'abc' %}
                arg_min({{ name }}, hour_start) filter (
                    where is_sizing and series = '{{ series }}'
                ) as {{ series }}_{{ name }},
            {% endfor %}
        {% endfor %}
        {% for series in histograms %}
            arg_min(value_mw, hour_start) filter (
                where is_sizing and series = '{{ series }}'
            ) as {{ series }}_histogram_mw,
        {% endfor %}
        arg_min(value_mw, hour_start) filter (where is_low_bound) as histogram_low_mw,
        arg_min(value_mw, hour_start) filter (where is_high_bound) as histogram_high_mw,
        bool_or(series = 'solar') as has_solar,
        bool_or(series = 'wind') as has_wind,
        any_value(sizing_percentile) as percentile
    from sized
    group by model_date, market, baa, hour_ending, direction
),

candidates as (
    select
        members.trade_date,
        by_hour.* replace (
            -- A fuel that the BAA does not report, and that has no published model, adds nothing.
            {% for fuel in ('solar', 'wind') %}
                {% for term in ('a', 'b', 'c', 'histogram_mw') %}
                    if(members.reports_{{ fuel }} or by_hour.has_{{ fuel }}, by_hour.{{ fuel }}_{{ term }}, 0)
                        as {{ fuel }}_{{ term }},
                {% endfor %}
            {% endfor %}
            coalesce(thresholds.histogram_low_mw, by_hour.histogram_low_mw) as histogram_low_mw,
            coalesce(thresholds.histogram_high_mw, by_hour.histogram_high_mw) as histogram_high_mw
        ),
        thresholds.min_mw,
        thresholds.max_mw,
        markets.model_source,
        not markets.by_day_type or coalesce(its_type.day_type = our_type.day_type, false) as is_of_the_day_type
    from {{ ref('int_model_members') }} as members
    inner join markets on members.market = markets.market
    inner join by_hour
        on
            members.market = by_hour.market
            and members.baa = by_hour.baa
            and members.trade_date - by_hour.model_date between 0 and markets.published_model_days
    left join thresholds
        on
            by_hour.model_date = thresholds.model_date
            and by_hour.market = thresholds.market
            and by_hour.baa = thresholds.baa
            and by_hour.hour_ending = thresholds.hour_ending
            and by_hour.direction = thresholds.direction
    left join day_types as its_type on by_hour.model_date = its_type.calendar_date
    left join day_types as our_type on members.trade_date = our_type.calendar_date
    where members.baa = members.member and markets.model_source <> 'own_only'
)

select
    *,
    list_distinct([
        {% for series in polynomials %}
            if({{ series }}_a is null, 'the {{ series }} polynomial', null),
        {% endfor %}
        {% for series in histograms %}
            if({{ series }}_histogram_mw is null, 'the {{ series }} histogram', null){{ ',' if not loop.last }}
        {% endfor %}
    ]) as lacking  -- It drops the nulls.
from candidates
