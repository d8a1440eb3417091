-- Each of these is a line that was left out. In a participant's own bill it is a gap, and anywhere else a fault. Energy
-- and services are gaps in supplied determinants too, which may be meant for other codes alone.
with quantities as (
    {{ stacked(['int_energy_absences', 'int_service_absences', 'int_fee_absences']) }}
),

prices as (
    {{ stacked(['int_ramp_absent_prices', 'int_capacity_absent_prices', 'int_reversal_absent_prices']) }}
)

select
    quantities.*,
    priced.trade_date is not null as is_fault
from quantities
left join {{ ref('int_priced_market_days') }} as priced using (trade_date)
union all by name
select
    prices.* rename (subject as resource),
    reported.resource is null or whole.trade_date is not null as is_fault
from prices
left join {{ ref('int_reported_resources') }} as reported
    on prices.trade_date = reported.trade_date and prices.subject = reported.resource
left join {{ ref('int_whole_market_days') }} as whole on prices.trade_date = whole.trade_date
