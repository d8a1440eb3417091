{# The Pacific clock hour plus one, so the repeated autumn hour pools with hour ending 2. #}
{% macro hour_ending(instant) -%}
    hour(timezone('America/Los_Angeles', {{ instant }})) + 1
{%- endmacro %}
