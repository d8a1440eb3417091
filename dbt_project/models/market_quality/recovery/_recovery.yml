models:
  - name: int_operating_modes
    description: One row per trade date, generator or import, and configuration, with its minimum load and that load's cost.
  - name: int_economic_ranges
    description: >
      One row per hour, generator or import, and market, with the output that its bid leaves to the market and any
      configuration that it committed itself to.
  - name: int_commitment_states
    description: One row per 15 minutes and generator or import, with its configuration and what each market planned.
    data_tests:
      - grain: {arguments: {columns: [interval_start, resource]}}
  - name: int_own_charge_hours
    description: One row per hour, storage resource and market in which a limit of its own on its charge may force its energy.
  - name: int_day_ahead_bid_energy
    description: One row per hour and generator or import, with the energy that the IFM chose and its bid cost.
  - name: int_real_time_bid_energy
    description: One row per five minutes and generator or import, with the increments that were bid and their cost.
  - name: int_service_costs
    description: One row per hour, resource and market, with the bid cost of its ancillary services and greenhouse gas.
  - name: int_recovery_determinants
    description: The determinants of bid cost recovery.
