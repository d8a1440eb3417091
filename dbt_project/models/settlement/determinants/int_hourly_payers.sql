with exports as (
    {{ metered_withdrawals('ETIE') }}
),

demand as (
    select
        trade_date,
        basis,
        {{ start_of('interval_start', 60) }} as interval_start,
        sc,
        baa,
        resource,
        sum(demand_mwh) as weight
    from (
        select
            *,
            unnest(['metered_demand', 'measured_demand']) as basis
        from {{ ref('int_metered_demand') }}
        union all
        select
            *,
            'measured_demand' as basis
        from exports
    )
    group by all
),

entities as (
    select
        baas.trade_date,
        unnest(['metered_demand', 'measured_demand', 'baa_entity']) as basis,
        hours.interval_start,
        baas.entity_sc as sc,
        baas.baa,
        '' as resource,
        1 as weight
    from {{ ref('int_settled_baas') }} as baas
    inner join {{ source('run', 'hours') }} as hours using (trade_date)
)

select
    *,
    baa as paying_baa
from (
    select * from demand
    union all
    select * from entities
    anti join demand using (basis, interval_start, baa)
) as payers
