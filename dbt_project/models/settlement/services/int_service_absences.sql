select
    trade_date,
    charge,
    resource,
    interval_start,
    absent_term as term,
    if(ends_with(absent_term, 'service_price'), service, '') as direction
from {{ ref('int_service_quantities') }}
where exact_usd is null
