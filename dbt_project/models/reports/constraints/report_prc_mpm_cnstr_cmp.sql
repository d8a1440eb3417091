-- DAME-BRQ-10220, 10220A. Who is pivotal stays private. In RUC both of an intertie's limits can bind at once.
select
    trade_date,
    {{ oasis_times('interval_start', 60) }},
    upper(market_run) as mkt_type,
    upper(scenario) as scenario,
    coalesce(intertie, element) as constraint_id,
    if(intertie is null, 'FLOW', 'INTERTIE') as constraint_type,
    bool_and(competitive) as competitive
from {{ source('store', 'day_ahead_path_assessments') }}
group by all
