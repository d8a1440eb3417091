{# One row per resource of a type and five minutes in which it took energy. #}
{% macro metered_withdrawals(resource_type) -%}
select
    meters.trade_date,
    resources.sc,
    resources.baa,
    meters.resource,
    meters.interval_start,
    -meters.value as demand_mwh
from {{ ref('int_determinants') }} as meters
inner join {{ ref('int_settled_resources') }} as resources using (trade_date, resource)
where meters.term = 'metered_energy' and resources.resource_type = '{{ resource_type }}' and meters.value < 0
{%- endmacro %}
