with given as (
    {{ determinants(['day_ahead_energy', 'day_ahead_energy_price', 'ifm_bid_energy'], 60) }}
)

select
    trade_date,
    resource,
    interval_start,
    coalesce(day_ahead_energy, 0.0) as schedule_mw,
    coalesce(ifm_bid_energy, 0.0) as bid_mw,
    day_ahead_energy_price as price,
    {{ scaled('-day_ahead_energy', 'day_ahead_energy_price') }} as exact_usd,
    {{ scaled('ifm_bid_energy', 'day_ahead_energy_price') }} as bid_revenue_usd
from given
where day_ahead_energy <> 0 or ifm_bid_energy <> 0
