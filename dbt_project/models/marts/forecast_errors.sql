-- FRPRE-BRQ014 to 021; DAME-BRQ-02020 to 02040. The errors stay apart by realised interval, since
-- net demand is formed, after the capacity adjustment, before any maximum or minimum.
with fuels as (
    select
        baa,
        bool_or(series = 'solar') as reports_solar,
        bool_or(series = 'wind') as reports_wind
    from {{ source('store', 'reported_series') }}
    group by baa
),

-- A fuel that the BAA has never reported is zero. That is for the reader of one day: each model decides for itself, by
-- int_reported_fuels, and comes out the same with or without reported_series.
forecasts as (
    select given.* replace ({{ with_zero_fuels('fuels', 'given', ['_mw']) }})
    from {{ ref('int_forecasts') }} as given
    left join fuels on given.baa = fuels.baa
),

comparisons as (
    select * from {{ ref('int_comparisons') }}
),

wanted_dates as (
    select history_date as trade_date from {{ ref('retention_window') }}
    union distinct
    select trade_date from {{ source('run', 'trade_dates') }}
),

realised as (
    select
        forecasts.*,
        comparisons.market,
        comparisons.basis,
        comparisons.forecast_run,
        forecasts.start_minute - forecasts.start_minute % comparisons.interval_minutes
            as forecast_minute
    from forecasts
    inner join comparisons on forecasts.run = comparisons.realised_run
    inner join wanted_dates on forecasts.trade_date = wanted_dates.trade_date
)

select
    realised.trade_date,
    realised.market,
    realised.baa,
    realised.basis,
    forecasts.interval_start,
    realised.interval_start as realised_start,
    {{ hour_ending('forecasts.interval_start') }} as hour_ending,
    forecasts.demand_mw,
    forecasts.solar_mw,
    forecasts.wind_mw,
    realised.demand_mw - forecasts.demand_mw as demand_error_mw,
    realised.solar_mw - forecasts.solar_mw as solar_error_mw,
    realised.wind_mw - forecasts.wind_mw as wind_error_mw
from realised
inner join forecasts
    on
        realised.baa = forecasts.baa
        and realised.forecast_run = forecasts.run
        and realised.forecast_minute = forecasts.start_minute
order by realised.trade_date
