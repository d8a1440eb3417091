{# Each build has a new private database, so there is nothing to back up, swap or grant. dbt's own materializations
   spend longer on those steps than most models take to run. #}

{% macro create_afresh(kind) %}
    {% set relation = this.incorporate(type=kind) %}
    {% call statement('main') %}
        create or replace {{ kind }} {{ relation }} as (
            {{ compiled_code }}
        )
    {% endcall %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmacro %}

{% materialization table, adapter='duckdb' %}
    {{ return(create_afresh('table')) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {{ return(create_afresh('view')) }}
{% endmaterialization %}
