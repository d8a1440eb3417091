{{ config(materialized='view') }}
with supplied as (
    select * from {{ ref('int_supplied_determinants') }}
),

produced as (
    select * from {{ ref('int_produced_determinants') }}
),

names as (
    select * from {{ source('run', 'determinant_names') }}
),

given as (
    select
        *,
        true as is_supplied
    from supplied
    union all
    select
        produced.*,
        false as is_supplied
    from produced
    anti join {{ ref('int_replaced_determinants') }} using (name, subject, attribute, interval_start)
)

select
    given.trade_date,
    names.term,
    names.direction,
    names.minutes,
    given.sc,
    given.baa,
    given.resource,
    given.resource_type,
    given.attribute,
    given.interval_start,
    given.value,
    given.is_supplied
from given
inner join names on given.name = names.name
