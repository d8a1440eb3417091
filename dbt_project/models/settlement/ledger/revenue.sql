with charges as (
    select * from {{ ref('int_charges') }}
),

by_charge as (
    select
        trade_date,
        sc,
        resource,
        charge,
        sum(exact_usd) as exact_usd
    from {{ ref('int_entries') }}
    where resource <> ''
    group by all
),

earned as (
    select
        by_charge.trade_date,
        by_charge.sc,
        by_charge.resource,
        charges.revenue_product as product,
        -sum(by_charge.exact_usd) as exact_usd
    from by_charge
    inner join charges using (trade_date, charge)
    group by all
),

incomplete as (
    select distinct
        gaps.trade_date,
        gaps.resource,
        charges.revenue_product as product
    from {{ ref('settlement_gaps') }} as gaps
    inner join charges using (trade_date, charge)
    where gaps.assumption is null
)

select
    earned.trade_date,
    earned.sc,
    earned.resource,
    earned.product,
    {{ cents('earned.exact_usd') }} as revenue_usd,
    incomplete.product is null as complete,
    if(complete, quantities.quantity_mwh, null) as quantity_mwh,
    round(earned.exact_usd / if(complete and abs(quantities.quantity_mwh) >= 0.001, quantities.quantity_mwh, null), 6)
        as capture_price,
    cast(resources.size_mw as double) as capacity_mw,
    round(earned.exact_usd * day(last_day(earned.trade_date)) / nullif(1000 * capacity_mw, 0), 6) as usd_per_kw_month
from earned
left join incomplete using (trade_date, resource, product)
left join {{ ref('int_revenue_quantities') }} as quantities using (trade_date, resource, product)
left join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
where revenue_usd <> 0 or quantities.quantity_mwh <> 0
