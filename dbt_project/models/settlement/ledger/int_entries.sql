with direct as (
    {{ stacked([
        'int_energy_entries',
        'int_offset_entries',
        'int_service_entries',
        'int_ramp_entries',
        'int_capacity_entries',
        'int_recovery_entries',
        'int_monthly_reversals',
        'int_adequacy_entries',
        'int_fee_entries',
        'int_reversal_entries',
        'int_congestion_entries',
    ]) }}
),

allocations as (
    select * from {{ ref('allocations') }}
),

charges as (
    select * from {{ ref('int_charges') }}
),

days as (
    select * from {{ source('run', 'days') }}
),

allocated as (
    select
        trade_date,
        charge,
        pool,
        sc,
        baa,
        resource,
        interval_start,
        sum(exact_usd) as exact_usd
    from allocations
    where weight is not null
    group by all
),

charged as (
    select
        entries.*,
        charges.product
    from (
        select * from direct
        union all by name
        select * from allocated
    ) as entries
    inner join charges using (trade_date, charge)
),

unallocated as (
    select
        allocations.trade_date,
        'unallocated' as charge,
        charges.product,
        allocations.pool,
        allocations.sc,
        allocations.baa,
        allocations.resource,
        days.day_start as interval_start,
        sum(allocations.exact_usd) as exact_usd
    from allocations
    inner join charges using (trade_date, charge)
    inner join days using (trade_date)
    where allocations.weight is null
    group by all
)

select
    trade_date,
    charge,
    product,
    pool,
    sc,
    baa,
    resource,
    interval_start,
    cast(exact_usd as decimal(18, 9)) as exact_usd,
    coalesce(cast(amount_usd as decimal(18, 2)), {{ cents('exact_usd') }}) as amount_usd
from (
    select * from charged
    union all by name
    select * from unallocated
) as entries
