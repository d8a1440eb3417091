-- No model may learn from a day that is not over when it is due.
select windows.*
from {{ ref('retention_window') }} as windows
inner join {{ source('run', 'markets') }} as markets on windows.market = markets.market
where windows.trade_date - windows.history_date < markets.lag_days
