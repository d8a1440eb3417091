-- Showings and elections outlast a resource that retires, so the step checks them against every date's resources.
select distinct 'daily_ra_capacities names the resource ' || resource || ', which the market does not have' as fault
from {{ source('store', 'daily_ra_capacities') }}
anti join {{ source('store', 'resources') }} using (resource)
