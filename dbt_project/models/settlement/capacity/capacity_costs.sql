with costs as (
    -- DAME-BRQ-09160
    select
        trade_date,
        'ir' || direction[1] as product,
        baa as pool,
        interval_start,
        cast(own.cost_usd + coalesce(shares.area_usd, 0.0) as decimal(18, 9)) as cost_usd,
        cast(own.procured_mw + coalesce(shares.moved_mw, 0.0) as decimal(18, 9)) as procured_mw,
        coalesce(shares.area_usd, 0.0) as area_usd
    from {{ ref('int_reserve_costs') }} as own
    left join {{ ref('int_area_shares') }} as shares using (trade_date, interval_start, direction, baa)
    union all
    -- DAME-BRQ-09180
    select
        trade_date,
        product,
        baa as pool,
        interval_start,
        cast(-sum(total_usd) as decimal(18, 9)) as cost_usd,
        cast(sum(award_mw - no_pay_mw) as decimal(18, 9)) as procured_mw,
        0.0 as area_usd
    from {{ ref('capacity_settlement') }}
    where product in ('rcu', 'rcd')
    group by all
),

allocated as (
    select costs.* from costs
    semi join {{ ref('int_whole_market_days') }} using (trade_date)
)

{{ tier_costs('allocated', ref('int_tier_quantities')) }}
