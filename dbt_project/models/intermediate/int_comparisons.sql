-- FRPRE-BRQ016 to 021 and DAME-BRQ-02040
select
    market,
    basis,
    forecast_run,
    realised_run,
    interval_minutes,
    realised_intervals
from (
    values
    ('rtd', 'binding', 'rtd_advisory', 'rtd_binding', 5, 1),
    ('fmm', 'binding', 'fmm_advisory', 'rtd_binding', 15, 3),
    ('dam', 'binding', 'dam', 'fmm_binding', 60, 4),
    ('dam', 'actual', 'dam', 'actual', 60, 1)
) as comparisons (market, basis, forecast_run, realised_run, interval_minutes, realised_intervals)
