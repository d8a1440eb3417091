-- DAME-BRQ-09610
with given as (
    {{ determinants(['untagged', 'hour_ahead_schedule', 'day_ahead_energy', 'day_ahead_energy_price'], 60) }}
),

awards as (
    {{ determinants(['reliability_award'], 60, directed=true) }}
),

net_awards as (
    select
        trade_date,
        resource,
        interval_start,
        sum(if(direction = 'up', reliability_award, -reliability_award)) as net_mw
    from awards
    group by all
),

prices as (
    {{ determinants(['fmm_energy_price'], 15) }}
),

positions as (
    select
        given.trade_date,
        given.resource,
        resources.sc,
        resources.baa,
        {{ start_of('given.interval_start', 60, 'steps.minutes') }} as interval_start,
        given.day_ahead_energy_price,
        if(resources.resource_type = 'ITIE', 1, -1) as sign,
        sign * (coalesce(given.day_ahead_energy, 0) + coalesce(net_awards.net_mw, 0)) as position_mw,
        sign * coalesce(given.hour_ahead_schedule, 0) as hour_ahead_mw
    from given
    inner join {{ ref('int_settled_resources') }} as resources using (trade_date, resource)
    inner join {{ ref('int_settled_baas') }} as baas using (trade_date, baa)
    left join net_awards using (trade_date, resource, interval_start)
    cross join range(0, 60, 15) as steps (minutes)
    where given.untagged = 1 and baas.is_host and resources.resource_type in ('ITIE', 'ETIE')
),

reversed as (
    select
        positions.*,
        prices.fmm_energy_price,
        positions.position_mw - positions.hour_ahead_mw as reversed_mw,
        greatest(positions.sign * (positions.day_ahead_energy_price - prices.fmm_energy_price), 0) as gain_price
    from positions
    left join prices using (trade_date, resource, interval_start)
    where positions.position_mw > positions.hour_ahead_mw
)

select
    *,
    {{ scaled('reversed_mw', 'gain_price', 4) }} as exact_usd
from reversed
