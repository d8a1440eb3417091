models:
  - name: stg_forecasts
    description: One row per BAA, run and interval, with its start in minutes since 1970 for joins.
