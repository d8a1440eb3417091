{{ config(materialized='view') }}
{{ stacked([
    'int_offset_allocations',
    'int_service_allocations',
    'int_ramp_allocations',
    'int_capacity_allocations',
    'int_recovery_allocations',
    'int_monthly_allocations',
    'int_reversal_allocations',
    'int_congestion_allocations',
]) }}
