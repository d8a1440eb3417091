-- DAME-BRQ-10240, 10260. Once a day's market has run, binding or advisory, it shows the requirement that it used.
with computed as (
    select * from {{ ref('int_report_reserve_requirements') }}
),

balances as (
    select * from {{ source('store', 'day_ahead_baa_balances') }}
    union all by name
    select * from {{ source('store', 'advisory_baa_balances') }}
),

zones as (
    select * from {{ source('store', 'day_ahead_zone_procurement') }}
    union all by name
    select * from {{ source('store', 'advisory_zone_procurement') }}
),

resource_awards as (
    select * from {{ source('store', 'day_ahead_awards') }}
    union all by name
    select * from {{ source('store', 'advisory_awards') }}
),

-- Each product that is reported for a day, and the run that buys it. An advisory day has no RUC.
products (days_ahead, balanced_by, market_run, product) as (
    values
    (1, 'ifm', 'ifm', 'iru'),
    (1, 'ifm', 'ifm', 'ird'),
    (1, 'ifm', 'ruc', 'rcu'),
    (1, 'ifm', 'ruc', 'rcd'),
    (2, '2da', '2da', 'iru'),
    (2, '2da', '2da', 'ird'),
    (3, '3da', '3da', 'iru'),
    (3, '3da', '3da', 'ird')
),

reported as (
    select
        balances.trade_date,
        balances.interval_start,
        balances.baa,
        products.days_ahead,
        products.market_run,
        products.product
    from balances
    inner join products on balances.market_run = products.balanced_by
),

procurement as (
    select
        market_run,
        interval_start,
        baa,
        product,
        {{ exact_sum('requirement_mw') }} as requirement_mw,
        {{ exact_sum('surplus_mw') }} as surplus_mw
    from zones
    group by all
),

awards as (
    select
        market_run,
        interval_start,
        baa,
        replace(product, 'proxy_', '') as product,
        {{ exact_sum('award_mw') }} as award_mw
    from resource_awards
    group by all
),

cleared as (
    select
        reported.* exclude (market_run),
        procurement.requirement_mw,
        procurement.surplus_mw,
        coalesce(awards.award_mw, 0) as award_mw
    from reported
    left join procurement using (market_run, interval_start, baa, product)
    left join awards using (market_run, interval_start, baa, product)
),

totals as (
    select * from cleared
    union all by name
    select computed.* from computed
    anti join cleared using (trade_date, days_ahead)
)

select
    trade_date,
    days_ahead,
    {{ oasis_times('interval_start', 60) }},
    baa as baa_grp_id,
    upper(product) as product_type,
    requirement_mw as req_mw,
    award_mw as agg_awd_mw,
    surplus_mw,
    case when product in ('iru', 'ird') then baa || '_IMBALANCE_HUB' end as apnode
from totals
