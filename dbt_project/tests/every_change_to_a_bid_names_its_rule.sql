select *
from {{ ref('int_checked_bids') }}
where rule is null and (quantity_mw is distinct from submitted_mw or price is distinct from submitted_price)
