select
    quantities.* exclude (absent_term),
    resources.sc,
    resources.baa
from {{ ref('int_service_quantities') }} as quantities
inner join {{ ref('int_settled_resources') }} as resources using (trade_date, resource)
where quantities.exact_usd is not null
