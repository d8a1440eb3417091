models:
  - name: int_fee_rates
    description: One row per trade date and fee that is in force and has a rate.
  - name: int_fee_quantities
    description: One row per hour and resource, with everything that a fee may be levied on.
  - name: int_fee_entries
    description: One row per hourly fee, before rounding.
  - name: int_fee_absences
    description: One row per hourly fee of a participant's resource whose quantity is unknown.
