with unregistered as (
    select * from {{ ref('int_participant_resources') }}
    where kind is null
),

awarded as (
    select * from unregistered
    semi join {{ source('store', 'reported_awards') }} using (trade_date, resource)
),

-- A meter may belong to a resource that only the supplied determinants describe.
metered as (
    select * from unregistered
    anti join awarded using (trade_date, resource)
    anti join {{ source('store', 'bill_determinants') }} using (trade_date, resource)
),

unknown as (
    select *, 'reported_awards' as input from awarded  -- noqa: LT09
    union all
    select *, 'meter_readings' as input from metered  -- noqa: LT09
)

select
    input || ' for ' || trade_date || ' names the resource ' || resource
    || ', which is not in resources; ingest its type, coordinator and node' as fault
from unknown
union all
select distinct
    'reported_awards for ' || trade_date || ' gives ' || resource || ' day-ahead awards, but baas has its BAA ' || baa
    || ' outside the day-ahead market' as fault
from {{ ref('int_participant_resources') }}
where has_day_ahead_awards and not in_day_ahead_market
union all
select distinct
    'reported_awards for ' || trade_date || ' gives the ' || resources.kind || ' resource ' || resource
    || ' a real-time award, which it cannot have' as fault
from {{ source('store', 'reported_awards') }} as awards
inner join {{ ref('int_participant_resources') }} as resources using (trade_date, resource)
where resources.resource_type in ('VSUP', 'VDEM') and awards.market_run <> 'ifm' and awards.award_mw <> 0
