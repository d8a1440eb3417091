with aliases as (
    select * from {{ source('store', 'determinant_aliases') }}
),

names as (
    select * from {{ source('run', 'determinant_names') }}
)

select
    given.trade_date,
    names.name,
    given.sc,
    given.baa,
    given.resource,
    given.resource_type,
    given.interval_start,
    {{ scaled('given.value', 'aliases.factor') }} as value,
    given.attribute,
    case names.subject_kind
        when 'resource' then given.resource
        when 'sc' then given.sc || '/' || given.baa
        when 'baa' then '/' || given.baa
        else '/'
    end as subject,
    given.name as their_name
from {{ source('store', 'bill_determinants') }} as given
inner join aliases on lower(given.name) = lower(aliases.their_name)
inner join names on aliases.our_name = names.name
