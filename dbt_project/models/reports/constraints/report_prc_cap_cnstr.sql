-- FRPDY-BRQ100, 101, 126; DAME-BRQ-10180A, 10180B, 10200 to 10200C
with real_time as (
    select * from {{ source('store', 'real_time_shadow_prices') }}
    where market_run in ('fmm', 'rtd')
),

-- In real time an intertie's limit on ramp is the first advisory interval's, which is named after the product.
binding as (
    select * from {{ source('store', 'day_ahead_shadow_prices') }}
    union all
    select * replace (regexp_replace(constraint_name, '^fr[ud]_intertie', 'intertie') as constraint_name)
    from real_time
    where constraint_name not like 'intertie%'
),

-- RUC has one scenario, in which RCU and RCD flow. Elsewhere a base flow or transfer limit holds no awards.
limits as (
    select
        * exclude (constraint_name),
        regexp_replace(constraint_name, '^(flow|transfer)_.*', '\1') as constraint_type,
        case
            when market_run like 'ruc%' then 'rc'
            when constraint_name like '%down' or constraint_name like 'intertie_export%'
                then if(market_run like 'ifm%', 'ird', 'frd')
            else if(market_run like 'ifm%', 'iru', 'fru')
        end as product
    from binding
    where
        constraint_name in ('flow_up', 'flow_down', 'transfer_up', 'transfer_down') or constraint_name like 'intertie%'
        or constraint_name in ('diversity_benefit_up', 'diversity_benefit_down')
        or (constraint_name in ('flow_base', 'transfer_base') and market_run like 'ruc%')
        or (constraint_name = 'gas_burn' and market_run not in ('fmm', 'rtd'))
)

select
    trade_date,
    {{ oasis_times('interval_start', run_minutes('market_run')) }},
    {{ market_type('market_run') }} as mkt_type,
    upper(product) as product,
    upper(constraint_type) as constraint_type,
    element as constraint_id,
    shadow_price,
    flow_mw
from limits
