models:
  - name: int_transfer_values
    description: One row per hour, market and BAA, with the value of its net exports and its half of their revenue.
  - name: int_real_time_components
    description: One row per hour, BAA, component of the price and BAA that causes it, with what it collects.
  - name: int_offset_entries
    description: One row per hour and BAA whose day-ahead congestion revenue leaves the energy pool.
  - name: int_offset_allocations
    description: One row per share of an hour's offset.
