-- DAME-BRQ-07265 and 07270
with totals as (
    select
        trade_date,
        interval_start,
        resource,
        product,
        award_mw,
        round({{ exact_sum('to_mw - from_mw') }}, 6) as overlap_mw
    from {{ ref('int_ra_overlap_ranges') }}
    group by all
),

costs as (
    select
        interval_start,
        resource,
        product,
        round({{ exact_sum('opportunity_cost_usd') }}, 6) as opportunity_cost_usd
    from {{ ref('ra_overlap_segments') }}
    group by all
)

select
    totals.*,
    costs.opportunity_cost_usd
from totals
inner join costs using (interval_start, resource, product)
