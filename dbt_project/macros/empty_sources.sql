{# flexramp gives the sources their rows. When dbt is started by hand in this folder there are none, so each source is
   made empty, and `dbt build` then checks every model's SQL and runs the unit tests. #}
{% macro empty_sources() %}
    {% if execute and not env_var('FLEXRAMP_DBT_FOLDER', '') %}
        {% for source in graph.sources.values() %}
            create schema if not exists {{ source.database }}.{{ source.schema }};
            create table if not exists {{ source.relation_name }} (
                {% for column in source.columns.values() %}
                    "{{ column.name }}" {{ column.data_type }}{{ ',' if not loop.last }}
                {% endfor %}
            );
        {% endfor %}
    {% endif %}
{% endmacro %}
