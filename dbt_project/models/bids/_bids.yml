models:
  - name: int_resources
    description: One row per trade date and resource, with its BAA, portfolio and default energy bid.
    data_tests:
      - grain: {arguments: {columns: [trade_date, resource]}}
  - name: int_operating_ranges
    description: One row per trade date, resource and configuration, with its range and how far it must offer.
  - name: int_submitted_bids
    description: One row per hour, resource, product and segment, from the hourly bid or else the standing one.
  - name: int_energy_bids
    description: One row per submitted or inserted segment of energy. A refused one has no quantity.
  - name: int_capacity_bids
    description: One row per submitted or inserted capacity bid. A refused one has no quantity.
  - name: int_checked_bids
    description: One row per submitted or inserted segment of any product.
