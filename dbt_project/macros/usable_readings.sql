{# The meter readings, less those that the findings leave out of the bill. #}
{% macro usable_readings() -%}
    select readings.*
    from {{ source('store', 'meter_readings') }} as readings
    anti join {{ source('store', 'bill_findings') }} as findings
        on
            findings.table_name = 'meter_readings' and findings.action = 'left_out'
            and readings.resource = findings.subject and readings.interval_start = findings.interval_start
{%- endmacro %}
