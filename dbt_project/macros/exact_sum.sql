{# A sum that does not depend on the order of its rows, as a sum of floats would. #}
{% macro exact_sum(amount) -%}
    cast(sum(cast({{ amount }} as decimal(18, 8))) as double)
{%- endmacro %}
