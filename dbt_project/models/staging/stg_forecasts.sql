select
    trade_date,
    interval_start,
    baa,
    run,
    demand_mw,
    solar_mw,
    wind_mw,
    epoch_ms(interval_start) // 60000 as start_minute
from {{ source('store', 'forecasts') }}
