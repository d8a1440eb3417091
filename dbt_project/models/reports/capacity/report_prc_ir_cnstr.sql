-- DAME-BRQ-10180. A requirement with no stored shadow price has one of zero.
with zones as (
    select * from {{ source('store', 'day_ahead_zone_procurement') }}
    where market_run = 'ifm'
),

-- The area has a row where it needs more than its BAAs together. Elsewhere their constraints imply its own.
members as (
    select * from zones
    union all
    select * replace ('DAM_AREA' as baa) from zones
    qualify max(for_area_mw) over (partition by interval_start, product) > 0
),

bought as (
    select
        trade_date,
        interval_start,
        baa,
        product,
        round({{ exact_sum('requirement_mw - surplus_mw') }}, 6) + 0.0 as capacity_mw
    from members
    group by all
),

duals as (
    select
        interval_start,
        element as baa,
        left(constraint_name, 3) as product,
        shadow_price
    from {{ source('store', 'day_ahead_shadow_prices') }}
    where market_run = 'ifm' and constraint_name in ('iru_requirement', 'ird_requirement', 'iru_area', 'ird_area')
)

select
    bought.trade_date,
    {{ oasis_times('bought.interval_start', 60) }},
    bought.baa as baa_grp_id,
    upper(bought.product) as product,
    bought.capacity_mw,
    coalesce(duals.shadow_price, 0) as shadow_price
from bought
left join duals using (interval_start, baa, product)
