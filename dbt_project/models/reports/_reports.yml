models:
  - name: int_report_forecast_runs
    description: One row per forecast run, with what OASIS calls it.
  - name: int_report_forecasts
    description: One row per BAA or hub, run, interval and series that has a forecast.
  - name: int_report_prices
    description: One row per price as cleared, and another where it was corrected.
  - name: int_report_lmps
    description: One row per energy price, version and component.
  - name: int_report_reserve_requirements
    description: One row per BAA, hour and direction of D+1 to D+3, with the diversity benefit.
  - name: int_report_zone_surplus
    description: One row per surplus zone, hour and product of the IFM and of each advisory run.
  - name: int_report_capacity_totals
    description: One row per BAA, hour and day-ahead capacity product, with its requirement and awards.
