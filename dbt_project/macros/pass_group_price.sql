{# Over rows of ramp_requirements: the members' shadow prices, weighted by requirement, or evenly where there is none. #}
{% macro pass_group_price() -%}
    coalesce(
        {{ exact_sum('shadow_price * distributed_mw') }} / nullif({{ exact_sum('distributed_mw') }}, 0),
        {{ exact_sum('shadow_price') }} / count(shadow_price)
    )
{%- endmacro %}
