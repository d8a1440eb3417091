{# DAME-BRQ-06010: economic bids must cover the range of the day-ahead IR and RC awards.
   DAME-BRQ-06020: a bid that stops short of the resource's adequacy capacity is extended to it. #}
{% macro with_obligations(submitted_bids, checked_bids) %}
with settings as (
    select * from {{ source('run', 'bid_settings') }}
),

bids as (
    select * from {{ checked_bids }}
),

ranges as (
    select * from {{ ref('int_operating_ranges') }}
),

submitted as (
    select * from {{ submitted_bids }}
),

awards as (
    select
        interval_start,
        resource,
        any_value(trade_date) as trade_date,
        sum(award_mw) filter (where product not in ('ird', 'rcd')) as top_mw,
        sum(award_mw * if(product = 'energy', 1, -1)) filter (where product in ('energy', 'ird', 'rcd')) as bottom_mw
    from {{ source('store', 'day_ahead_awards') }}
    where market_run in ('ifm', 'ruc') and product in ('energy', 'iru', 'ird', 'rcu', 'rcd', 'proxy_rcu')
    group by interval_start, resource
    having bool_or(product <> 'energy')
),

-- In the bid's own terms, where consumption is positive.
awarded as (
    select
        awards.trade_date,
        awards.interval_start,
        awards.resource,
        ranges.configuration,
        ranges.is_demand,
        round(greatest(if(ranges.is_demand, -awards.top_mw, awards.bottom_mw), ranges.pmin_mw), 6) as from_mw,
        round(least(if(ranges.is_demand, -awards.bottom_mw, awards.top_mw), ranges.pmax_mw), 6) as to_mw,
        least(greatest(coalesce(ranges.default_energy_bid, 0), settings.energy_floor), settings.energy_cap) as price
    from awards
    cross join settings
    inner join ranges on awards.trade_date = ranges.trade_date and awards.resource = ranges.resource
),

adequate as (
    select
        bids.trade_date,
        bids.interval_start,
        bids.resource,
        bids.configuration,
        ranges.is_demand,
        ranges.ra_up_to_mw as to_mw,
        least(greatest(coalesce(ranges.default_energy_bid, 0), settings.energy_floor), settings.energy_cap) as price
    from bids
    cross join settings
    inner join ranges
        on
            bids.trade_date = ranges.trade_date
            and bids.resource = ranges.resource
            and bids.configuration = ranges.configuration
    where ranges.ra_up_to_mw > 0
),

obligations as (
    select * from awarded
    union all by name
    select * from adequate
),

owed as (
    select
        trade_date,
        interval_start,
        resource,
        configuration,
        is_demand,
        price,
        min(from_mw) as from_mw,
        max(to_mw) as to_mw
    from obligations
    group by trade_date, interval_start, resource, configuration, is_demand, price
),

lowered as (
    select
        bids.* exclude (quantity_mw, rule),
        bids.product = 'self_schedule' and bids.quantity_mw > owed.from_mw as is_lowered,
        if(is_lowered, bids.quantity_mw, null) as lowered_from_mw,
        if(is_lowered, owed.from_mw, bids.quantity_mw) as quantity_mw,
        if(is_lowered, concat_ws('; ', bids.rule, 'lowered for the awards (DAME-BRQ-06010)'), bids.rule)
            as rule
    from bids
    left join owed
        on
            bids.interval_start = owed.interval_start
            and bids.resource = owed.resource
            and bids.configuration = owed.configuration
),

curves as (
    select
        interval_start,
        resource,
        configuration,
        max(segment) filter (where product = 'energy') as last_segment,
        max(quantity_mw) as bid_up_to_mw,
        max(lowered_from_mw) as lowered_from_mw,
        arg_max(price, segment) filter (where product = 'energy' and quantity_mw is not null) as last_price
    from lowered
    group by interval_start, resource, configuration
)

select * exclude (is_lowered, lowered_from_mw) from lowered
union all by name
select
    owed.trade_date,
    owed.interval_start,
    owed.resource,
    owed.configuration,
    'energy' as product,
    coalesce(curves.last_segment, 0) + 1 as segment,
    -- What a self-schedule was lowered by stays on offer, above the awards too.
    greatest(owed.to_mw, curves.lowered_from_mw) as quantity_mw,
    if(owed.is_demand, least(owed.price, curves.last_price), greatest(owed.price, curves.last_price)) as price,
    'default energy bid over awards or RA (DAME-BRQ-06010, 06020)' as rule
from owed
left join curves
    on
        owed.interval_start = curves.interval_start
        and owed.resource = curves.resource
        and owed.configuration = curves.configuration
where greatest(owed.to_mw, curves.lowered_from_mw) > greatest(curves.bid_up_to_mw, owed.from_mw) + 1e-5
union all by name
select
    submitted.* exclude (quantity_mw, price),
    submitted.quantity_mw as submitted_mw,
    submitted.price as submitted_price,
    submitted.segment = 1 and submitted.quantity_mw > 0 and submitted.price >= 0
    and ranges.pmin_mw >= 0 and not ranges.is_demand and submitted.configuration = '' as is_valid,
    if(is_valid, submitted.quantity_mw, null) as quantity_mw,
    if(is_valid, submitted.price, null) as price,
    if(is_valid, null, 'a ghg bid is one positive segment from a registered supplier') as rule
from submitted
left join ranges on submitted.trade_date = ranges.trade_date and submitted.resource = ranges.resource
where submitted.product = 'ghg'
qualify row_number() over (
    partition by submitted.interval_start, submitted.resource, submitted.configuration, submitted.segment
) = 1
{% endmacro %}
