select
    baa,
    bool_or(series = 'solar') as reports_solar,
    bool_or(series = 'wind') as reports_wind
from {{ source('store', 'reported_series') }}
group by baa
