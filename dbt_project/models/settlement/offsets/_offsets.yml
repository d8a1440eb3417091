models:
  - name: int_transfer_values
    description: One row per hour, market and BAA, with the value of its net exports and its half of their revenue.
  - name: int_real_time_components
    description: One row per hour, BAA, component of the price and BAA that causes it, with what it collects.
  - name: int_offset_entries
    description: One row per hour and BAA whose day-ahead congestion revenue leaves the energy pool.
  - name: int_offset_allocations
    description: One row per share of an hour's offset.
  - name: int_real_time_legs
    description: One row per part of a real-time energy line that is settled at one FMM or RTD price.
  - name: int_energy_surplus_causes
    description: One row per hour and BAA, with what losses and the pricing of load add to its energy offset.
