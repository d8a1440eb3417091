with resources as (
    select * from {{ ref('int_resources') }}
),

configurations as (
    select * from {{ source('store', 'configurations') }}
)

select
    resources.trade_date,
    resources.resource,
    coalesce(configurations.configuration, '') as configuration,
    coalesce(configurations.pmin_mw, resources.pmin_mw) as pmin_mw,
    coalesce(configurations.pmax_mw, resources.pmax_mw) as pmax_mw,
    resources.is_demand,
    resources.flex_ra_mw,
    resources.default_energy_bid,
    least(resources.ra_mw, coalesce(configurations.pmax_mw, resources.pmax_mw)) as ra_up_to_mw,
    if(
        resources.flex_ra_mw > 0,
        least(resources.pmin_mw + resources.flex_ra_mw, coalesce(configurations.pmax_mw, resources.pmax_mw)),
        null
    ) as flex_ra_up_to_mw
from resources
left join configurations on resources.resource = configurations.resource
