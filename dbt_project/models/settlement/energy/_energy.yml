models:
  - name: int_energy_resources
    description: One row per trade date and resource that has energy, with what decides how it is settled.
  - name: int_day_ahead_energy
    description: One row per hour and resource with a day-ahead schedule, with its amount and the part that was bid.
  - name: int_energy_intervals
    description: One row per five minutes and resource, with its schedule, dispatch, meter and real-time prices.
  - name: int_load_weights
    description: One row per five minutes, load and run, with that price's share in the load's hourly price.
  - name: int_load_prices
    description: One row per hour and load, with its weighted real-time price.
  - name: int_unaccounted_energy
    description: One row per hour and BAA, with what its meters leave unexplained.
  - name: int_energy_quantities
    description: One row per energy or greenhouse gas line that may be due, whether or not it can be settled.
  - name: int_energy_entries
    description: One row per line of energy or greenhouse gas.
  - name: int_energy_absences
    description: One row per such line that lacks a quantity or a price.
  - name: int_derived_deviations
    description: One row per five minutes in which a participant's meter differs from RTD's dispatch.
