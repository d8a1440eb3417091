with awards as (
    select
        market_run,
        interval_start,
        baa,
        product,
        round({{ exact_sum('award_mw') }}, 6) as award_mw
    from {{ source('store', 'real_time_awards') }}
    where product in ('fru', 'frd')
    group by all
)

select
    baas.trade_date,
    {{ oasis_times('baas.interval_start', run_minutes('baas.market_run')) }},
    baas.baa as baa_grp_id,
    {{ market_type('baas.market_run') }} as mkt_type,
    {{ ramp_type('baas.product') }} as ramp_type,
    coalesce(awards.award_mw, 0) as aggr_flex_ramp_mw
from {{ ref('int_report_ramp_requirements') }} as baas
left join awards using (market_run, interval_start, baa, product)
