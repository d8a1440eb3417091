-- DAME-BRQ-09240. A proxy RCU bid is made inside RUC, so it is not among the final bids.
with bids as (
    select
        *,
        'dam' as market
    from {{ source('store', 'clean_bids') }}
    union all by name
    select
        *,
        'rtm' as market
    from {{ source('store', 'real_time_bids') }}
),

segments as (
    select
        bids.trade_date,
        bids.interval_start,
        bids.resource,
        bids.market,
        count(*) as bid_segments
    from bids
    inner join {{ ref('int_market_resources') }} as resources using (trade_date, resource)
    inner join {{ ref('int_market_baas') }} as baas using (trade_date, baa)
    where
        bids.product <> 'ghg'
        and (bids.market = 'rtm' or baas.in_day_ahead_market)
        and (bids.market = 'dam' or resources.kind not in ('load', 'virtual_supply', 'virtual_demand'))
    group by all
),

awards as (
    select
        trade_date,
        {{ start_of('interval_start', 60) }} as hour_start,
        resource,
        sum(if(market_run = 'ifm', award_mw, 0)) as day_ahead_mw,
        sum(if(market_run = 'fmm', award_mw / 4, 0)) as fmm_mw
    from {{ ref('int_settled_awards') }}
    where market_run in ('ifm', 'fmm') and product in ('reg_up', 'reg_down', 'spin', 'non_spin')
    group by trade_date, hour_start, resource, product
),

-- The FMM's award includes the day-ahead one.
services as (
    select
        trade_date,
        hour_start as interval_start,
        resource,
        nullif(round({{ exact_sum('greatest(day_ahead_mw, fmm_mw)') }}, 6), 0) as ancillary_award
    from awards
    group by all
)

{{ as_determinants('segments', ['bid_segments'], attribute='market') }}
union all
{{ as_determinants('services', ['ancillary_award']) }}
