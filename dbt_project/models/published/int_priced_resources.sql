with laps as (
    select distinct baa from {{ source('store', 'buses') }}
)

select
    resources.resource,
    coalesce(resources.intertie, resources.node) as node,
    coalesce(resources.baa, buses.baa, laps.baa, settings.host_baa) as baa,
    coalesce(resources.baa, buses.baa, laps.baa, settings.host_baa) = settings.host_baa as is_in_host,
    resources.resource_type in ('import', 'export') as is_intertie
from {{ source('store', 'resources') }} as resources
cross join {{ source('run', 'settlement_settings') }} as settings
left join {{ source('store', 'buses') }} as buses on resources.node = buses.bus
left join laps on resources.node = laps.baa || '_LAP'
