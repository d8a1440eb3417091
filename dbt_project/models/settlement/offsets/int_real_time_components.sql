with legs as (
    select * from {{ ref('int_real_time_legs') }}
),

components as (
    select
        *,
        term[1:3] as run
    from {{ ref('int_determinants') }}
    where term in ('fmm_congestion', 'rtd_congestion', 'fmm_loss', 'rtd_loss', 'fmm_ghg', 'rtd_ghg')
),

by_baa as (
    select
        baa,
        run,
        interval_start,
        sum(quantity_mwh) as quantity_mwh
    from legs
    group by all
),

amounts as (
    select
        components.trade_date,
        components.interval_start,
        legs.baa,
        components.term,
        components.attribute,
        {{ scaled('-legs.quantity_mwh', 'components.value') }} as amount_usd
    from legs
    inner join components using (resource, run, interval_start)
    union all
    select
        components.trade_date,
        components.interval_start,
        by_baa.baa,
        components.term,
        components.attribute,
        {{ scaled('-by_baa.quantity_mwh', 'components.value') }} as amount_usd
    from by_baa
    inner join components using (baa, run, interval_start)
    where components.resource is null
)

select
    trade_date,
    {{ start_of('interval_start', 60) }} as interval_start,
    baa,
    term[5:] as component,
    coalesce(nullif(attribute, ''), baa) as causing_baa,
    sum(amount_usd) as amount_usd
from amounts
group by all
