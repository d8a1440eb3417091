-- FRPDY-BRQ101A, 101B, 104, 131. Members' shadow prices differ when transfers between them bind.
with baas as (
    select * from {{ ref('int_report_ramp_requirements') }}
),

constraints as (
    select
        trade_date,
        market_run,
        interval_start,
        product,
        baa as baa_grp_id,
        null as members,
        distributed_mw as requirement_mw,
        shadow_price
    from baas
    union all
    select
        trade_date,
        market_run,
        interval_start,
        product,
        group_id as baa_grp_id,
        members,
        max(requirement_mw) as requirement_mw,
        round({{ pass_group_price() }}, 6)
            as shadow_price
    from baas
    where status = 'passed'
    group by all
),

paired as (
    select
        trade_date,
        market_run,
        interval_start,
        baa_grp_id,
        members,
        max(if(product = 'fru', requirement_mw, null)) as ramp_up_cap_req,
        max(if(product = 'fru', shadow_price, null)) as ramp_up_shadow_prc,
        max(if(product = 'frd', requirement_mw, null)) as ramp_down_cap_req,
        max(if(product = 'frd', shadow_price, null)) as ramp_down_shadow_prc
    from constraints
    group by all
)

select
    *,
    {{ oasis_times('interval_start', run_minutes('market_run')) }},
    {{ market_type('market_run') }} as mkt_type
from paired
