select
    trade_date,
    charge,
    resource,
    interval_start,
    if(change_mw is null, absent_term, price_term) as term,
    '' as direction
from {{ ref('int_energy_quantities') }}
where change_mw is null or (change_mw <> 0 and price is null)
