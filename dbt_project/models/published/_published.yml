models:
  - name: int_priced_resources
    description: One row per registered resource, with the node that prices it and its BAA, with or without a network.
  - name: int_service_regions
    description: One row per resource and published ancillary service region that holds it.
  - name: int_published_resource_prices
    description: One row per market run, interval, resource and product for which a published price is known.
