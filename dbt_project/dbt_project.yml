# Runs on a private DuckDB. Its sources, and the descriptions of the models that are stored as
# tables, are generated from the declared schemas: see assets/dbt/project.py.
name: flexramp
profile: flexramp

flags:
  send_anonymous_usage_stats: false
  use_colors: false

models:
  flexramp:
    +materialized: table
    staging:
      +materialized: view
