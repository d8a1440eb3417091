models:
  - name: int_capacity_quarters
    description: One row per imbalance reserve or reliability capacity award and 15 minutes, with its determinants.
  - name: int_reserve_costs
    description: >
      One row per BAA, direction and hour. requirement_usd is the requirement at the hub's price less each surplus at its
      zone's, floor_usd lifts that to zero, and cost_usd and procured_mw are net of no-pay.
  - name: int_area_shares
    description: >
      One row per BAA, direction and hour in which the area needs more than its BAAs. moved_mw is its share of that less
      what was bought in it, and area_usd values that at the area's shadow price.
  - name: int_capacity_absent_prices
    description: One row per price that an award, its no-pay, a requirement or a surplus needs and the determinants lack.
  - name: int_capacity_entries
    description: One row per hourly payment for imbalance reserve or reliability capacity, net of no-pay, and per area_usd.
  - name: int_tier_deviations
    description: >
      One row per resource in the day-ahead market and interval, with its deviation and demand beyond any balanced
      contract. An interval is five minutes for a meter, 15 for ex-post capacity and an hour for a virtual award.
  - name: int_tier_quantities
    description: One row per product, BAA, hour, tier and party that has a quantity in that tier.
  - name: int_capacity_allocations
    description: One row per share of either tier of a BAA's hourly cost.
  - name: int_capacity_settlement
    description: The rows of capacity_settlement, with those that lack a price.
