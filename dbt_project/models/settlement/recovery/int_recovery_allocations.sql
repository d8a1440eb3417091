with payments as (
    select paid.* from {{ ref('recovery_payments') }} as paid
    semi join {{ ref('int_whole_market_days') }} using (trade_date)
),

-- DAME-RC-bid-cost-recovery: RUC's share falls on the hours in which the resource fell short in RUC.
ruc_hours as (
    select
        hours.trade_date,
        hours.interval_start,
        payments.baa as pool,
        {{ scaled(
            'payments.ruc_share_usd', 'hours.shortfall_usd',
            'sum(hours.shortfall_usd) over (partition by hours.trade_date, hours.resource)'
        ) }} as cost_usd
    from {{ ref('bid_cost_recovery') }} as hours
    inner join payments using (trade_date, resource)
    where hours.market = 'ruc' and hours.shortfall_usd > 0
),

procured as (
    select
        interval_start,
        baa as pool,
        sum(award_mw - no_pay_mw) as procured_mw
    from {{ ref('capacity_settlement') }}
    where product = 'rcu'
    group by all
),

ruc_costs as (
    select
        ruc_hours.trade_date,
        'rcu' as product,
        ruc_hours.pool,
        ruc_hours.interval_start,
        coalesce(procured.procured_mw, 0) as procured_mw,
        sum(ruc_hours.cost_usd) as cost_usd
    from ruc_hours
    left join procured using (interval_start, pool)
    group by all
),

obligations as (
    select * from {{ ref('int_ifm_obligations') }}
),

volumes as (
    select
        trade_date,
        baa,
        sum(weight) as obligation_mwh,
        greatest(sum(weight), sum(chosen_mwh)) as spread_over_mwh
    from obligations
    group by all
),

paid as (
    select
        trade_date,
        baa,
        sum(ifm_paid_usd) as ifm_usd,
        sum(real_time_paid_usd - ruc_share_usd) as real_time_usd
    from payments
    group by all
),

tiered as (
    select
        paid.*,
        coalesce({{ scaled('paid.ifm_usd', 'volumes.obligation_mwh', 'volumes.spread_over_mwh') }}, 0) as tier_1_usd
    from paid
    left join volumes using (trade_date, baa)
),

daily_costs as (
    select
        tiered.trade_date,
        tiered.baa as pool,
        days.day_start as interval_start,
        unnest(['ifm_recovery_tier_1', 'ifm_recovery_allocation', 'real_time_recovery_allocation']) as charge,
        unnest(['tier_1', 'metered_demand', 'metered_demand']) as basis,
        unnest([tiered.tier_1_usd, tiered.ifm_usd - tiered.tier_1_usd, tiered.real_time_usd]) as cost_usd
    from tiered
    inner join {{ source('run', 'days') }} as days using (trade_date)
),

demand as (
    select
        trade_date,
        sc,
        baa,
        resource,
        sum(demand_mwh) as weight
    from {{ ref('int_metered_demand') }}
    group by all
),

entities as (
    select
        baas.trade_date,
        baas.entity_sc as sc,
        baas.baa,
        '' as resource,
        1 as weight
    from {{ ref('int_settled_baas') }} as baas
    anti join demand using (trade_date, baa)
),

payers as (
    select
        *,
        baa as pool,
        'metered_demand' as basis
    from (
        select * from demand
        union all
        select * from entities
    ) as weights
    union all
    select
        * exclude (chosen_mwh),
        baa as pool,
        'tier_1' as basis
    from obligations
)

{{ shared_out('daily_costs', 'payers', ['pool']) }}
union all
{{ two_tiers('ruc_costs', ref('int_tier_quantities'), "'ruc_recovery_' || basis") }}
