with first_results as (
    select * from {{ ref('int_settled_awards') }}
    where market_run = 'fmm' and product = 'energy' and interval_start = {{ start_of('interval_start', 60) }}
),

-- An hourly block has one schedule. That of an intertie which the FMM may move is advisory, and may vary by quarter.
hour_ahead as (
    select
        {{ start_of('interval_start', 60) }} as interval_start,
        resource,
        round(abs({{ exact_sum('award_mw') }}) / 4, 6) as hasp_mw
    from {{ source('store', 'real_time_awards') }}
    where market_run = 'hasp' and product = 'energy'
    group by all
),

interties as (
    select * from {{ ref('int_market_resources') }}
    where resource_type in ('ITIE', 'ETIE')
)

select
    first_results.trade_date,
    first_results.interval_start,
    first_results.resource,
    if(interties.resource_type = 'ITIE', 1, -1) as sign,
    coalesce(tags.hasp_mw, hour_ahead.hasp_mw, abs(first_results.award_mw)) as hasp_mw,
    coalesce(tags.energy_profile_mw, abs(first_results.award_mw)) as energy_profile_mw,
    if(validations.passed = false, 0, tags.transmission_profile_mw) as transmission_profile_mw,
    coalesce(tags.tagged_before_hasp, true) as tagged_before_hasp
from first_results
inner join interties using (trade_date, resource)
left join hour_ahead using (interval_start, resource)
left join {{ source('store', 'intertie_tags') }} as tags using (interval_start, resource)
left join {{ source('store', 'tag_validations') }} as validations using (interval_start, resource)
