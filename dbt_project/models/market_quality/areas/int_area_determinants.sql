-- DAME-BRQ-04280. A constraint with no stored shadow price has one of zero.
with purchases as (
    select
        zones.trade_date,
        zones.interval_start,
        zones.baa,
        zones.product,
        directions.direction,
        round({{ exact_sum('zones.for_area_mw') }}, 6) as reserve_for_area
    from {{ source('store', 'day_ahead_zone_procurement') }} as zones
    inner join {{ directions() }} on zones.product = 'ir' || directions.letter
    where zones.market_run = 'ifm' and zones.for_area_mw > 0
    group by all
),

prices as (
    select distinct
        purchases.trade_date,
        purchases.interval_start,
        purchases.direction,
        coalesce(duals.shadow_price, 0) as reserve_area_price
    from purchases
    left join {{ source('store', 'day_ahead_shadow_prices') }} as duals
        on
            purchases.interval_start = duals.interval_start and duals.market_run = 'ifm'
            and duals.constraint_name = purchases.product || '_area'
),

transfer_factors as (
    select
        baas.trade_date,
        baas.day_start as interval_start,
        baas.baa,
        factors.constraint_name as transfer,
        factors.factor as transfer_share
    from {{ source('store', 'congestion_distribution_factors') }} as factors
    semi join {{ source('store', 'transfers') }} as transfers on factors.constraint_name = transfers.transfer
    inner join {{ ref('int_market_baas') }} as baas on factors.baa = baas.baa
)

{{ as_determinants('purchases', ['reserve_for_area'], 'direction', baa='baa', resource='null') }}
union all
{{ as_determinants('prices', ['reserve_area_price'], 'direction', resource='null') }}
union all
{{ as_determinants('transfer_factors', ['transfer_share'], attribute='transfer', baa='baa', resource='null') }}
