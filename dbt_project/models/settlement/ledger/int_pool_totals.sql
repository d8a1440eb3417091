select
    entries.trade_date,
    entries.product,
    entries.pool,
    sum(entries.exact_usd) as imbalance_usd,
    cast(-sum(entries.amount_usd) as decimal(18, 2)) as rounding_usd
from {{ ref('int_entries') }} as entries
inner join {{ ref('int_charges') }} as charges using (trade_date, charge)
semi join {{ ref('int_whole_market_days') }} using (trade_date)
where charges.balanced
group by all
