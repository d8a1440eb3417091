{# The columns of `relation` for solar and wind, as zero where `fuels` says that the BAA does not report that fuel. #}
{% macro with_zero_fuels(fuels, relation, suffixes) -%}
    {%- for fuel in ('solar', 'wind') -%}
        {%- for suffix in suffixes -%}
            if(not {{ fuels }}.reports_{{ fuel }}, 0, {{ relation }}.{{ fuel }}{{ suffix }}) as {{ fuel }}{{ suffix }}
            {{- ', ' if not loop.last -}}
        {%- endfor -%}
        {{- ', ' if not loop.last -}}
    {%- endfor -%}
{%- endmacro %}
