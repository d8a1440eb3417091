-- No-pay is left out, or cost recovery would pay it back.
with lines as (
    select
        charge,
        resource,
        interval_start,
        exact_usd
    from {{ ref('service_settlement') }}
    where not ends_with(charge, '_no_pay')
    union all
    select
        charge,
        resource,
        interval_start,
        exact_usd
    from {{ ref('energy_settlement') }}
    where ends_with(charge, '_attribution')
)

select
    resource,
    {{ start_of('interval_start', 60) }} as interval_start,
    -sum(exact_usd) filter (where ends_with(charge, '_day_ahead')) as ifm_service_revenue,
    -sum(exact_usd) filter (where not ends_with(charge, '_day_ahead')) as real_time_service_revenue
from lines
group by all
