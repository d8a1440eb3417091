{# The ancillary services, as a SQL list. #}
{% macro services() -%}
    ('reg_up', 'reg_down', 'spin', 'non_spin')
{%- endmacro %}
