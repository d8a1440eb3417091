{# A sum of MW that does not depend on the order of its rows, as a sum of floats would. #}
{% macro exact_sum(mw) -%}
    cast(sum(cast({{ mw }} as decimal(18, 8))) as double)
{%- endmacro %}
