models:
  - name: int_market_baas
    description: One row per trade date and BAA, with its part in the markets and its own coordinator.
  - name: int_market_resources
    description: One row per trade date and resource, with its pricing node and its type in settlement.
    data_tests:
      - grain: {arguments: {columns: [trade_date, resource]}}
  - name: int_market_quality_faults
    description: One row per input that names something which the market does not have, in words.
  - name: int_original_prices
    description: One row per price of the binding runs, as cleared.
  - name: int_settled_prices
    description: One row per price of the binding runs, as corrected.
  - name: int_settled_awards
    description: One row per award of the binding runs, at its own price, moved by any correction at its node.
  - name: int_schedules
    description: One row per hour and resource, with its day-ahead schedule and the base schedule that may replace it.
  - name: int_intertie_tags
    description: One row per hour and import or export, with its tags or their defaults.
  - name: int_uncertainty_movement
    description: One row per five minutes and load, solar, wind or intertie resource.
  - name: int_energy_determinants
    description: The determinants of schedules, meters and BAAs.
  - name: int_ramp_determinants
    description: The determinants of flexible ramp.
  - name: int_market_energy_determinants
    description: The determinants of each market's energy schedules and prices.
  - name: int_energy_prices
    description: One row per market run, interval and resource, with its price of energy as settled.
  - name: int_transfer_ends
    description: One row per market run, interval, transfer and BAA at one of its ends, with that BAA's export.
  - name: int_base_transfers
    description: One row per hour, end and base transfer that base schedules already cover.
  - name: int_offset_determinants
    description: The determinants of price components, transfers, demand and losses.
  - name: int_service_determinants
    description: The determinants of ancillary services and greenhouse gas attribution.
