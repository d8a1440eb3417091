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

services as (
    {{ services_together(ref('int_settled_awards')) }}
)

{{ as_determinants('segments', ['bid_segments'], attribute='market') }}
union all
{{ as_determinants('services', ['ancillary_award']) }}
