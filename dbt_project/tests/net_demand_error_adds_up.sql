-- With one realised value, net demand's error is exactly demand's less solar's and wind's.
select *
from {{ ref('int_samples') }}
where
    extreme = 'only'
    and abs(net_demand_error_mw - (demand_error_mw - solar_error_mw - wind_error_mw)) > 1e-6
