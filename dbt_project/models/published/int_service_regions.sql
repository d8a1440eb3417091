-- The published ancillary service regions that hold each resource.
with resources as (
    select * from {{ ref('int_priced_resources') }}
),

-- Path 15 parts the hub NP15 from ZP26, and Path 26 parts ZP26 from SP15.
hubs (prefix, region) as (
    values ('TH_NP15_', 'AS_NP15'), ('TH_ZP26_', 'AS_NP26'), ('TH_ZP26_', 'AS_SP15'), ('TH_SP15_', 'AS_SP26')
),

nesting (region, outer_region) as (
    values ('AS_NP15', 'AS_NP26'), ('AS_SP26', 'AS_SP15')
),

named as (
    select
        resources.*,
        regions.region
    from resources
    inner join {{ source('store', 'reserve_regions') }} as regions on resources.node = regions.bus
    union all
    select
        resources.*,
        hubs.region
    from resources
    inner join hubs on starts_with(resources.node, hubs.prefix)
    union all
    select
        *,
        'AS_CAISO' as region
    from resources
    where is_in_host
),

nested as (
    select * from named
    union all
    select named.* replace (nesting.outer_region as region)
    from named
    inner join nesting on replace(named.region, '_EXP', '') = nesting.region
)

-- Each of CAISO's regions has an expanded twin, which holds the interties too.
select
    resource,
    region
from nested
where not (is_intertie and starts_with(region, 'AS_'))
union distinct
select
    resource,
    replace(region, '_EXP', '') || '_EXP' as region
from nested
where starts_with(region, 'AS_')
