-- The offsets need the BAAs' own prices. The determinants of a whole market may have come without them.
select distinct trade_date
from {{ ref('int_determinants') }}
semi join {{ ref('int_whole_market_days') }} using (trade_date)
where term = 'rtd_system_price'
