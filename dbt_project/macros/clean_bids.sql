{% macro clean_bids(checked_bids) %}
select
    trade_date,
    interval_start,
    resource,
    configuration,
    product,
    segment,
    quantity_mw,
    price
from {{ checked_bids }}
where quantity_mw is not null
{% endmacro %}
