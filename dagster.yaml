# Read by `dagster dev` in a checkout. `flexramp ui` uses the copy in the home.
telemetry:
  enabled: false
