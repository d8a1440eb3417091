-- DAME-BRQ-09540, 09560. Components that are zero are left out of the determinants, so an absent one is no fault.
with given as (
    select * from {{ ref('int_determinants') }}
    semi join {{ ref('int_whole_market_days') }} using (trade_date)
    where term in ('energy_congestion', 'reserve_congestion', 'hub_congestion', 'zone_congestion', 'reserve_surplus')
),

reserves as (
    {{ determinants(['reserve_award'], 60, directed=true) }}
),

awards as (
    select * rename (reserve_award as award_mw) from reserves
    union all by name
    select
        resource,
        interval_start,
        '' as direction,
        schedule_mw as award_mw
    from {{ ref('int_day_ahead_energy') }}
),

requirements as (
    {{ determinants(['reserve_requirement'], 60, by=['baa'], directed=true) }}
),

amounts as (
    select
        given.trade_date,
        given.interval_start,
        resources.baa,
        coalesce(nullif(given.attribute, ''), resources.baa) as causing_baa,
        given.direction,
        {{ scaled('awards.award_mw', 'given.value') }} as awards_usd
    from given
    inner join {{ ref('int_settled_resources') }} as resources using (trade_date, resource)
    inner join awards using (interval_start, resource, direction)
    where given.term in ('energy_congestion', 'reserve_congestion')
    union all by name
    select
        given.trade_date,
        given.interval_start,
        given.baa,
        coalesce(nullif(given.attribute, ''), given.baa) as causing_baa,
        given.direction,
        {{ scaled('requirements.reserve_requirement', 'given.value') }} as requirement_usd
    from given
    inner join requirements using (interval_start, baa, direction)
    where given.term = 'hub_congestion'
    union all by name
    select
        given.trade_date,
        given.interval_start,
        surpluses.baa,
        given.baa as causing_baa,
        given.direction,
        {{ scaled('surpluses.value', 'given.value') }} as surplus_usd
    from given
    inner join given as surpluses using (interval_start, direction, attribute)
    where given.term = 'zone_congestion' and surpluses.term = 'reserve_surplus'
    union all by name
    select
        trade_date,
        interval_start,
        baa,
        baa as causing_baa,
        direction,
        floor_usd
    from {{ ref('int_reserve_costs') }}
    semi join {{ ref('int_whole_market_days') }} using (trade_date)
    where floor_usd <> 0
),

totals as (
    select
        trade_date,
        interval_start,
        baa,
        causing_baa,
        case direction when 'up' then 'iru' when 'down' then 'ird' else 'energy' end as product,
        cast(coalesce(sum(requirement_usd), 0) as decimal(18, 9)) as requirement_usd,
        cast(coalesce(sum(surplus_usd), 0) as decimal(18, 9)) as surplus_usd,
        cast(coalesce(sum(awards_usd), 0) as decimal(18, 9)) as awards_usd,
        cast(coalesce(sum(floor_usd), 0) as decimal(18, 9)) as floor_usd
    from amounts
    group by all
)

select
    *,
    cast(requirement_usd - surplus_usd - awards_usd + floor_usd as decimal(18, 9)) as revenue_usd
from totals
