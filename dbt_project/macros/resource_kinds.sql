{# The configuration guide's type for one of the Master File's. #}
{% macro guide_type(kind) -%}
    case {{ kind }}
        when 'load' then 'LOAD'
        when 'participating_load' then 'LOAD'
        when 'import' then 'ITIE'
        when 'export' then 'ETIE'
        when 'virtual_supply' then 'VSUP'
        when 'virtual_demand' then 'VDEM'
        else 'GEN'
    end
{%- endmacro %}

{% macro is_demand(kind) -%}
    {{ kind }} in ('load', 'participating_load', 'export', 'virtual_demand')
{%- endmacro %}

{# The columns max_output and min_output of a row of `resources`. The Master File gives consumption as positive. #}
{% macro output_range() -%}
    if({{ is_demand('resource_type') }}, -pmin_mw, pmax_mw) as max_output,
    case when {{ is_demand('resource_type') }} then -pmax_mw when pump_mw > 0 then -pump_mw else pmin_mw end as min_output
{%- endmacro %}
