-- The ISO reports demand as positive. A pump or a battery has both signs, so its own are kept.
select
    awards.* replace (
        if(
            awards.product = 'energy' and {{ is_demand('resources.resource_type') }},
            -abs(awards.award_mw), awards.award_mw
        ) as award_mw
    )
from {{ source('store', 'reported_awards') }} as awards
inner join {{ source('store', 'resources') }} as resources using (resource)
