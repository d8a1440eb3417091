{# `target` for each MW by which an error exceeds the requirement, and 1 - `target` for each MW to spare. #}
{% macro pinball_loss(excess_mw, target) -%}
    {{ excess_mw }} * ({{ target }} - if({{ excess_mw }} > 0, 0, 1))
{%- endmacro %}
