-- Ours, in the shapes of the published tables. What we publish ourselves is taken from the models of those reports.
with hours as (
    select
        *,
        {{ hour_ending('interval_start') }} as hour_ending
    from {{ source('run', 'hours') }}
),

forecasts as (
    select
        *,
        false as is_binding
    from {{ source('store', 'requirement_forecasts') }}
    where days_ahead = 1
    union all by name
    select
        given.*,
        split_part(given.run, '_', 1) as market,
        true as is_binding
    from {{ source('store', 'forecasts') }} as given
    semi join {{ source('store', 'published_forecasts') }} using (baa, run, interval_start)
    where ends_with(given.run, 'binding')
),

-- The percentiles that size a requirement, and any others that are published.
{% for name in ('histograms', 'polynomials') %}
    {{ name }} as (
        select
            fitted.*,
            hours.interval_start
        from {{ source('store', name) }} as fitted
        inner join hours using (trade_date, hour_ending)
        inner join {{ source('run', 'percentiles') }} as markets using (market)
        where
            round(if(fitted.series in ('solar', 'wind'), 1 - fitted.percentile, fitted.percentile), 9)
            in (round(markets.low_percentile, 9), round(markets.high_percentile, 9))
            or exists (
                select 1 from {{ source('store', 'published_' ~ name) }} as published
                where
                    published.trade_date = fitted.trade_date
                    and published.market = fitted.market
                    and published.series = fitted.series
                    and round(published.percentile, 9) = round(fitted.percentile, 9)
            )
    ),
{% endfor %}

thresholds as (
    select
        * rename (
            interval_start_gmt as interval_start, baa_grp_id as baa, min_threshold_mw as min_mw,
            max_threshold_mw as max_mw
        ),
        {{ market_of('mkt_type') }} as market,
        lower(ramp_type) as direction
    from {{ ref('report_ene_uncertainty_threshold') }}
),

-- The real-time market's own tests, or else those that were run alone.
ramp_tests as (
    select * from {{ source('store', 'sufficiency_tests') }}
    union all by name
    select alone.* from {{ source('store', 'flexible_ramp_tests') }} as alone
    anti join {{ source('store', 'sufficiency_tests') }} using (baa, interval_start)
),

tests as (
    select
        *,
        'fmm' as market,
        'flexible_ramp' as test,
        max(if(direction = 'up', transfer_room_mw, null)) over both_directions as import_capability_mw,
        max(if(direction = 'down', transfer_room_mw, null)) over both_directions as export_capability_mw,
        need_mw - capability_mw as insufficiency_mw
    from ramp_tests
    window both_directions as (partition by baa, interval_start, minutes_before)
    union all by name
    select
        trade_date,
        'fmm' as market,
        'capacity' as test,
        baa,
        interval_start,
        direction,
        minutes_before,
        capacity_insufficiency_mw as insufficiency_mw,
        round(capacity_insufficiency_mw, 6) <= 0 as passed
    from ramp_tests
),

-- A requirement that was published with its test is for the forecast that the test had, and so is that of our test.
tested_requirements as (
    select
        ramp_tests.*,
        'fmm' as market,
        ramp_tests.uncertainty_mw as requirement_mw
    from ramp_tests
    inner join {{ source('store', 'published_tests') }} as published
        using (trade_date, baa, interval_start, direction, minutes_before)
    where
        ramp_tests.minutes_before = 40
        and published.test = 'flexible_ramp'
        and published.uncertainty_mw is not null
        and ramp_tests.uncertainty_mw is not null
        and ramp_tests.uncertainty_source is distinct from 'none'
),

requirements as (
    select * from tested_requirements
    union all by name
    select sized.* from {{ source('store', 'requirements') }} as sized
    anti join tested_requirements using (market, baa, interval_start, direction)
    union all by name
    select * replace ({{ market_of_day('market', 'days_ahead') }} as market)
    from {{ source('store', 'advisory_requirements') }}
),

procured as (
    select
        trade_date,
        {{ market_of_day("'dam'", 'days_ahead') }} as market,
        baa_grp_id as baa,
        interval_start_gmt as interval_start,
        if(product_type = 'IRU', 'up', 'down') as direction,
        req_mw as procured_mw,
        null as shadow_price
    from {{ ref('int_report_capacity_totals') }}
    where product_type in ('IRU', 'IRD')
    {% for direction in ('up', 'down') %}
        union all
        select
            trade_date,
            {{ market_of('mkt_type') }} as market,
            baa_grp_id as baa,
            interval_start_gmt as interval_start,
            '{{ direction }}' as direction,
            ramp_{{ direction }}_cap_req as procured_mw,
            ramp_{{ direction }}_shadow_prc as shadow_price
        from {{ ref('report_prc_flex_ramp') }}
    {% endfor %}
),

pass_groups as (
    select
        * rename (market_run as market),
        if(product = 'fru', 'up', 'down') as direction
    from {{ ref('int_report_ramp_requirements') }}
),

curves as (
    select * from {{ source('store', 'demand_curves') }}
    where market = 'dam'
    union all by name
    select
        trade_date,
        {{ market_of('mkt_type') }} as market,
        baa_grp_id as baa,
        interval_start_gmt as interval_start,
        lower(ramp_type) as direction,
        segment,
        abs(segment_mw) as quantity_mw,
        abs(segment_prc) as price
    from {{ ref('report_ene_flex_ramp_dc') }}
),

prices as (
    select
        *,
        {{ market_of('market_run') }} as market
    from {{ ref('int_compared_prices') }}
)

{{ figures_of_every_stage() }}
