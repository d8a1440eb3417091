select
    trade_date,
    resource,
    resource_type,
    sc,
    baa,
    portfolio,
    in_day_ahead_market,
    ruc_opt_in,
    committable,
    ramp_mw_per_min,
    default_energy_bid,
    ramp_down_mw_per_min
from {{ ref('int_resources') }}
