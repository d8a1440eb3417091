-- A limit that storage sets on its own charge can force it to trade at any price. As with a self-schedule, that energy
-- is at its own risk.
with stores as (
    select * from {{ source('store', 'resources') }}
    where resource_type = 'storage'
),

hours as (
    select * from {{ source('run', 'hours') }}
),

bids as (
    select * from {{ source('store', 'state_of_charge_bids') }}
),

last_charges as (
    select
        trade_date,
        resource,
        arg_max(state_of_charge_mwh, interval_start) as charge_mwh
    from {{ source('store', 'day_ahead_commitments') }}
    where market_run = 'ifm'
    group by all
),

-- The whole day, if the IFM ends it at an end-of-day limit or short of one.
day_ahead as (
    select
        hours.interval_start,
        stores.resource
    from stores
    inner join last_charges using (resource)
    inner join hours using (trade_date)
    where
        (stores.min_end_of_day_mwh > stores.min_soc_mwh and last_charges.charge_mwh < stores.min_end_of_day_mwh + 0.001)
        or (
            stores.max_end_of_day_mwh < stores.max_soc_mwh
            and last_charges.charge_mwh > stores.max_end_of_day_mwh - 0.001
        )
),

-- A bid's own hour and the one before it, in which the runs first know the bid.
real_time as (
    select distinct
        hours.interval_start,
        stores.resource
    from stores
    inner join bids using (resource)
    inner join hours
        on bids.trade_date = hours.trade_date and epoch(bids.interval_start) - epoch(hours.interval_start) in (0, 3600)
    where bids.min_end_of_hour_mwh > stores.min_soc_mwh or bids.max_end_of_hour_mwh < stores.max_soc_mwh
)

select
    *,
    'dam' as market
from day_ahead
union all
select
    *,
    'rtm' as market
from real_time
