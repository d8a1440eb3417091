models:
  - name: int_recovery_inputs
    description: One row per hour and generator or import that has bid costs that day, with its hourly determinants.
  - name: int_recovery_capacity
    description: One row per hourly IR or RC award of such a resource, with the bid cost and revenue that count.
  - name: int_recovery_real_time
    description: One row per hour and resource, with its FMM and RTD energy amounts and its flexible ramp revenue.
  - name: int_recovery_absent_prices
    description: One row per price that bid cost recovery needs and lacks.
  - name: int_recovery_entries
    description: One row per trade date, resource and payment of a shortfall.
  - name: int_recovery_allocations
    description: One row per share of a BAA's bid cost recovery.
  - name: int_recovery_services
    description: One row per hour and resource, with what its services and attribution earned.
  - name: int_ifm_obligations
    description: One row per trade date, coordinator and BAA, with its tier-1 quantity and the bid energy chosen from it.
