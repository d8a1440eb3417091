with lines as (
    select * from {{ ref('int_lines') }}
),

unrounded as (
    select * exclude (rounding_usd) from {{ ref('int_pool_totals') }}
),

rounded as (
    select
        trade_date,
        product,
        pool,
        sum(if(charge <> 'neutrality', least(amount_usd, 0), 0)) as payments_usd,
        sum(if(charge <> 'neutrality', greatest(amount_usd, 0), 0)) as charges_usd,
        sum(if(charge = 'neutrality', amount_usd, 0)) as neutrality_usd,
        sum(if(charge = 'unallocated', amount_usd, 0)) as unallocated_usd
    from lines
    group by all
)

select
    unrounded.*,
    coalesce(rounded.payments_usd, 0) as payments_usd,
    coalesce(rounded.charges_usd, 0) as charges_usd,
    coalesce(rounded.neutrality_usd, 0) as neutrality_usd,
    coalesce(rounded.unallocated_usd, 0) as unallocated_usd
from unrounded
left join rounded using (trade_date, product, pool)
