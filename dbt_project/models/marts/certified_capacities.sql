-- DAME-BRQ-01000 to 01080, 03040 to 03080, 04010 and Appendix B
with resources as (
    select * from {{ ref('int_resources') }}
),

settings as (
    select * from {{ source('run', 'bid_settings') }}
),

bid_options as (
    select * from {{ source('store', 'default_bid_options') }}
),

-- DAME-BRQ-01060: a ranking holds for both directions of its product.
rankings as (
    select
        resource,
        left(product, 2) as family,
        bool_or(first_option = 'negotiated') as negotiated_first
    from bid_options
    group by all
),

products as (
    select
        product,
        product in ('iru', 'ird') as is_imbalance_reserve,
        product in ('iru', 'rcu') as is_upward
    from (select unnest(['iru', 'ird', 'rcu', 'rcd']) as product) as names
),

eligibility as (
    select
        resources.*,
        products.*,
        case products.product
            when 'iru' then resources.iru_eligible
            when 'ird' then resources.ird_eligible
            when 'rcu' then resources.rcu_eligible
            when 'rcd' then resources.rcd_eligible
        end
        and resources.registered
        and resources.resource_type not in ('load', 'virtual_supply', 'virtual_demand', 'reliability_demand_response')
        and (resources.dispatch_minutes <= 15 or not products.is_imbalance_reserve) as eligible,
        if(products.is_imbalance_reserve, settings.imbalance_reserve_minutes, 60) as ramp_minutes,
        if(products.is_imbalance_reserve, 15, 60) - resources.start_up_minutes as minutes_after_start
    from resources
    cross join products
    cross join settings
),

capacities as (
    select
        *,
        -- Storage is certified upward for its discharging range only, and downward for its charging range.
        least(
            ramp_minutes * if(is_upward, ramp_mw_per_min, coalesce(ramp_down_mw_per_min, ramp_mw_per_min)),
            if(resource_type = 'storage', if(is_upward, pmax_mw, -pmin_mw), pmax_mw - pmin_mw)
        ) as online_mw,
        if(
            is_upward and committable and minutes_after_start >= 0,
            least(pmin_mw + minutes_after_start * ramp_mw_per_min, pmax_mw, start_up_limit_mw),
            0
        ) as offline_mw
    from eligibility
)

select
    capacities.trade_date,
    capacities.resource,
    capacities.product,
    capacities.eligible,
    if(capacities.eligible, greatest(capacities.online_mw, capacities.offline_mw), 0) as certified_mw,
    if(capacities.eligible, capacities.offline_mw, 0) as offline_mw,
    if(capacities.eligible, if(rankings.negotiated_first, 2, 1), null) as calculated_rank,
    if(capacities.eligible, if(rankings.negotiated_first, 1, 2), null) as negotiated_rank,
    case
        when not capacities.eligible then null
        when
            rankings.negotiated_first
            and bid_options.negotiated_price > settings.default_availability_bid
            and capacities.trade_date >= settings.negotiated_bids_from
            then bid_options.negotiated_price
        else settings.default_availability_bid
    end as default_bid_price,
    if(capacities.eligible, capacities.pmax_mw - capacities.pmin_mw, null) as default_bid_mw
from capacities
cross join settings
left join rankings on capacities.resource = rankings.resource and left(capacities.product, 2) = rankings.family
left join bid_options on capacities.resource = bid_options.resource and capacities.product = bid_options.product
