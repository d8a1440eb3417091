models:
  - name: int_own_resource_prices
    description: One row per market run, interval, resource and product for which our own markets have a price.
