{{ config(materialized='view') }}

with forecasts as (
    select * from {{ ref('stg_forecasts') }}
),

fuels as (
    select * from {{ ref('int_reported_fuels') }}
)

select
    forecasts.trade_date,
    forecasts.interval_start,
    forecasts.start_minute,
    forecasts.baa,
    forecasts.run,
    forecasts.demand_mw,
    if(fuels.reports_solar, forecasts.solar_mw, 0) as solar_mw,
    if(fuels.reports_wind, forecasts.wind_mw, 0) as wind_mw
from forecasts
inner join fuels on forecasts.baa = fuels.baa
