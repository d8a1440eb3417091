# Runs on a private DuckDB. `flexramp dbt --date D -- build` runs it on a home's tables.
# models/_declared.yml has its sources and the columns of its stored models, from the tables' declarations.
name: flexramp
profile: flexramp

flags:
  send_anonymous_usage_stats: false
  use_colors: false

on-run-start: "{{ empty_sources() }}"

models:
  flexramp:
    +materialized: table
    staging:
      +materialized: view
