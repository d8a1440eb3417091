with registered as (
    select
        master_file.trade_date,
        master_file.resource,
        master_file.sc,
        master_file.baa,
        master_file.resource_type as kind,
        coalesce(resources.intertie, resources.node) as node,
        resources.pmax_mw
    from {{ source('store', 'master_file') }} as master_file
    inner join {{ source('store', 'resources') }} as resources using (resource)
),

baas as (
    select * from {{ ref('int_market_baas') }}
),

-- Demand that no resource stands for is the BAA's own.
unregistered_load as (
    select
        baas.trade_date,
        baas.baa || '_DEMAND' as resource,
        baas.entity_sc as sc,
        baas.baa,
        'load' as kind,
        baas.baa || '_LAP' as node,
        1.0 as pmax_mw
    from baas
    anti join registered
        on baas.trade_date = registered.trade_date and baas.baa = registered.baa and registered.kind = 'load'
    where baas.has_demand
)

select
    *,
    {{ guide_type('kind') }} as resource_type
from (
    select * from registered
    union all
    select * from unregistered_load
) as resources
