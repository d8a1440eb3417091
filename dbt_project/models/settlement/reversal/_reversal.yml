models:
  - name: int_reversal_entries
    description: One row per 15-minute HASP reversal charge, before rounding.
  - name: int_reversal_allocations
    description: One row per load's share of an interval's reversal charges.
  - name: int_reversal_absent_prices
    description: One row per price that a reversal needs and the determinants lack.
  - name: int_reversal_faults
    description: One row per trade date and resource whose hour-ahead determinants do not fit its type, in words.
  - name: int_hasp_reversals
    description: The rows of hasp_reversals, with those that lack a price.
