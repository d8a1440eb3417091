-- DAME-BRQ-09140, 09260, 09280. A ramp-capable portion that is not delivered is bought back in 7071 or 7081 instead.
with quarters as (
    select
        *,
        greatest(least(unavailable_mw, award_mw) - ramp_capable_mw, 0) as no_pay_mw,
        coalesce(greatest(price, ramp_price), 0) as no_pay_price
    from {{ ref('int_capacity_quarters') }}
),

hours as (
    select
        trade_date,
        resource,
        product,
        {{ start_of('interval_start', 60) }} as interval_start,
        direction,
        sc,
        baa,
        award_mw,
        coalesce(price, 0) as price,
        {{ scaled('sum(unavailable_mw)', 1, 4) }} as unavailable_mw,
        {{ scaled('sum(no_pay_mw)', 1, 4) }} as no_pay_mw,
        {{ scaled('-award_mw', 'coalesce(price, 0)') }} as payment_usd,
        cast(sum({{ scaled('no_pay_mw', 'no_pay_price', 4) }}) as decimal(18, 9)) as no_pay_usd,
        price is null as lacks_price,
        min(if(product like 'ir_' and no_pay_mw > 0 and ramp_price is null, interval_start, null))
            as lacks_ramp_price_at
    from quarters
    group by all
)

select
    *,
    payment_usd + no_pay_usd as total_usd
from hours
