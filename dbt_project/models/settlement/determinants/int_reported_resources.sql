select
    trade_date,
    resource
from {{ ref('int_determinants') }}
where term = 'reported' and value = 1
