models:
  - name: int_service_intervals
    description: One row per five minutes and ancillary service award, with the MW that go unpaid.
  - name: int_service_quantities
    description: One row per ancillary service line that may be due, whether or not it can be settled.
  - name: int_service_absences
    description: One row per such line that lacks a quantity or a price.
  - name: int_service_entries
    description: One row per line of an ancillary service.
  - name: int_service_allocations
    description: One row per share of a BAA's hourly cost of a service.
