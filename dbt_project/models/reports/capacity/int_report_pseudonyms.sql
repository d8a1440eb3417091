-- The key is a digest of everything registered, costs included, so a list of names does not give the pseudonyms.
with resources as (
    select * exclude (effective_date, retired) from {{ source('store', 'resources') }}
),

secret as (
    select sha256(string_agg(cast(resources as varchar), '' order by resource)) as digest from resources
)

select
    resources.resource,
    'R' || upper(left(sha256(secret.digest || resources.resource), 16)) as resource_pseudonym
from resources
cross join secret
