{% macro bid_changes(checked_bids) %}
select
    *,
    case
        when quantity_mw is null then 'refused'
        when submitted_mw is null then 'inserted'
        else 'changed'
    end as action
from {{ checked_bids }}
where rule is not null
{% endmacro %}
