with given as (
    {{ determinants([
        'reserve_award', 'reserve_price', 'reserve_unavailable', 'ramp_capable', 'fmm_price',
        'reliability_award', 'reliability_price', 'reliability_unavailable',
    ], 15, directed=true) }}
),

whole_days as (
    select * from {{ ref('int_whole_market_days') }}
),

-- With flexible ramp switched off, the whole market has no price of it.
days_without_ramp as (
    select trade_date from whole_days
    except
    select trade_date from given
    where fmm_price is not null
),

-- The inputs of 7071 and 7081 include the reserve award. That alone does not settle imbalance reserve.
settled as (
    select distinct
        trade_date,
        resource
    from given
    where
        reserve_price is not null or reserve_unavailable is not null
        or trade_date in (select whole_days.trade_date from whole_days)
    union distinct
    select * from {{ ref('int_reported_resources') }}
),

reserves as (
    select
        given.*,
        given.trade_date in (select days_without_ramp.trade_date from days_without_ramp) as is_without_ramp
    from given
    semi join settled on given.trade_date = settled.trade_date and given.resource = settled.resource
),

awards as (
    select
        trade_date,
        resource,
        direction,
        interval_start,
        'ir' || direction[1] as product,
        reserve_award as award_mw,
        reserve_price as price,
        coalesce(reserve_unavailable, 0) as unavailable_mw,
        coalesce(ramp_capable, 0) as ramp_capable_mw,
        if(is_without_ramp, reserve_price, fmm_price) as ramp_price
    from reserves
    where reserve_award <> 0
    union all by name
    select
        trade_date,
        resource,
        direction,
        interval_start,
        'rc' || direction[1] as product,
        reliability_award as award_mw,
        reliability_price as price,
        coalesce(reliability_unavailable, 0) as unavailable_mw,
        0 as ramp_capable_mw
    from given
    where reliability_award <> 0
)

select
    awards.*,
    resources.sc,
    resources.baa
from awards
inner join {{ ref('int_settled_resources') }} as resources using (trade_date, resource)
