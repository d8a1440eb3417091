-- FRPRE-BRQ019 to 021 and 028 to 032; DAME-BRQ-02040, 02070 and 02080
with errors as (
    select * from {{ ref('int_window_errors') }}
),

factors as (
    select * from {{ ref('capacity_factors') }}
),

comparisons as (
    select * from {{ ref('int_comparisons') }}
),

adjusted as (
    select
        errors.trade_date,
        errors.history_date,
        errors.market,
        errors.baa,
        errors.basis,
        errors.hour_ending,
        errors.interval_start,
        errors.demand_mw,
        errors.demand_error_mw,
        errors.solar_mw * factors.solar_factor as solar_mw,
        errors.wind_mw * factors.wind_factor as wind_mw,
        errors.solar_error_mw * factors.solar_factor as solar_error_mw,
        errors.wind_error_mw * factors.wind_factor as wind_error_mw
    from errors
    inner join factors
        on
            errors.trade_date = factors.trade_date
            and errors.market = factors.market
            and errors.baa = factors.baa
            and errors.history_date = factors.history_date
),

with_net_demand as (
    select
        *,
        demand_error_mw - solar_error_mw - wind_error_mw as net_demand_error_mw
    from adjusted
),

{% set all_series = ['demand', 'solar', 'wind', 'net_demand'] %}
extremes as (
    select
        trade_date,
        history_date,
        market,
        baa,
        basis,
        hour_ending,
        interval_start,
        {% for series in all_series %}
            max({{ series }}_error_mw) as max_{{ series }}_mw,
            min({{ series }}_error_mw) as min_{{ series }}_mw,
        {% endfor %}
        any_value(demand_mw) as demand_mw,
        any_value(solar_mw) as solar_mw,
        any_value(wind_mw) as wind_mw,
        count(*) as realised_intervals
    from with_net_demand
    group by trade_date, history_date, market, baa, basis, hour_ending, interval_start
),

-- An interval counts only with all its realised values: it gives two samples, or one if it has one.
labelled as (
    select
        extremes.*,
        unnest(if(extremes.realised_intervals = 1, ['only'], ['max', 'min'])) as extreme
    from extremes
    inner join comparisons
        on
            extremes.market = comparisons.market
            and extremes.basis = comparisons.basis
            and extremes.realised_intervals = comparisons.realised_intervals
)

select
    trade_date,
    history_date,
    market,
    baa,
    basis,
    hour_ending,
    interval_start,
    extreme,
    {% for series in all_series %}
        if(extreme = 'min', min_{{ series }}_mw, max_{{ series }}_mw) as {{ series }}_error_mw,
    {% endfor %}
    demand_mw,
    solar_mw,
    wind_mw
from labelled
