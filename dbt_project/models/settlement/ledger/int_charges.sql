with charges as (
    select * from {{ source('run', 'charges') }}
),

replacements as (
    select * from {{ source('store', 'charge_codes') }}
)

select
    charges.trade_date,
    charges.charge,
    coalesce(replacements.charge_code, charges.code) as charge_code,
    charges.product,
    charges.balanced,
    charges.minutes,
    charges.revenue_product
from charges
asof left join replacements
    on charges.charge = replacements.charge and charges.trade_date >= replacements.effective_date
where charges.in_force
