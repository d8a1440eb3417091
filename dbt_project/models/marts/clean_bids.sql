select
    trade_date,
    interval_start,
    resource,
    configuration,
    product,
    segment,
    quantity_mw,
    price
from {{ ref('int_checked_bids') }}
where quantity_mw is not null
