-- DAME-BRQ-10220. Who is pivotal stays private.
select
    trade_date,
    {{ oasis_times('interval_start', 60) }},
    upper(market_run) as mkt_type,
    upper(scenario) as scenario,
    element as constraint_id,
    competitive,
    'FLOW' as constraint_type
from {{ source('store', 'day_ahead_path_assessments') }}
union all
-- DAME-BRQ-10220A. Mitigation takes every intertie to be competitive, without an assessment.
select distinct
    trade_date,
    {{ oasis_times('interval_start', 60) }},
    upper(market_run) as mkt_type,
    case constraint_name
        when 'intertie_import_awards' then 'UP'
        when 'intertie_import_deployed' then 'UP'
        when 'intertie_export_awards' then 'DOWN'
        when 'intertie_export_deployed' then 'DOWN'
        else 'BASE'
    end as scenario,
    element as constraint_id,
    true as competitive,
    'INTERTIE' as constraint_type
from {{ source('store', 'day_ahead_shadow_prices') }}
where market_run in ('ifm_mpm', 'ruc_mpm') and constraint_name like 'intertie%'
