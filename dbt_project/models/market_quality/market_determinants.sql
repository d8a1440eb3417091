-- depends_on: {{ ref('int_market_quality_faults') }}
with given as (
    {{ stacked([
        'int_energy_determinants',
        'int_ramp_determinants',
        'int_capacity_determinants',
        'int_market_energy_determinants',
        'int_offset_determinants',
        'int_service_determinants',
        'int_recovery_determinants',
        'int_adequacy_determinants',
        'int_fee_determinants',
        'int_reversal_determinants',
        'int_congestion_determinants',
        'int_area_determinants',
    ]) }}
),

resources as (
    select * from {{ ref('int_market_resources') }}
),

names as (
    select * from {{ source('run', 'determinant_names') }}
)

-- A term that is not declared has no name, which the suite refuses.
select
    given.trade_date,
    names.name,
    coalesce(given.sc, resources.sc) as sc,
    coalesce(given.baa, resources.baa) as baa,
    given.resource,
    resources.resource_type,
    given.interval_start,
    given.value,
    given.attribute,
    coalesce(given.resource, concat(given.sc, '/', given.baa)) as subject
from given
semi join {{ source('run', 'days') }} using (trade_date)
left join names using (term, direction)
left join resources using (trade_date, resource)
