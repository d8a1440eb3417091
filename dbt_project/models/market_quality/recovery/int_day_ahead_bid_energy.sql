with ranges as (
    select * from {{ ref('int_economic_ranges') }}
    where market = 'dam'
),

own_charge as (
    select * from {{ ref('int_own_charge_hours') }}
    where market = 'dam'
),

-- Minimum load that was not run recovers no cost, so its energy earns no revenue here either.
outages as (
    select
        hour_start as interval_start,
        resource,
        sum(ifm_pmin_mw) / 4 as pmin_mw,
        count(*) / 4 as share
    from {{ ref('int_commitment_states') }}
    where configuration is null and ifm_configuration is not null
    group by all
),

cleared as (
    select
        ifm.*,
        outages.pmin_mw,
        outages.share,
        least(greatest(ifm.output_mw, ranges.floor_mw), ranges.ceiling_mw) as bid_mw,
        least(greatest(0, ranges.floor_mw), ranges.ceiling_mw) as own_mw
    from {{ source('store', 'day_ahead_commitments') }} as ifm
    inner join ranges using (interval_start, resource)
    left join outages using (interval_start, resource)
    anti join own_charge using (interval_start, resource)
    where ifm.market_run = 'ifm'
)

-- The market's own energy cost is on the mitigated bid, and has nothing for a self-schedule.
select
    trade_date,
    interval_start,
    resource,
    energy_cost_usd as cost_usd,
    round(bid_mw - own_mw - if(pmin_mw < 0, pmin_mw, greatest(pmin_mw - share * own_mw, 0)), 6) as energy_mw
from cleared
