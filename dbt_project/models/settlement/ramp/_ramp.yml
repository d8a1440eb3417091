models:
  - name: int_ramp_pools
    description: One row per BAA, direction and five minutes in which it is outside the pass group.
  - name: int_ramp_inputs
    description: One row per resource, direction and five minutes, with its determinants. An absent quantity is zero.
  - name: int_ramp_absent_prices
    description: One row per ramp price that a quantity needs and the determinants lack.
  - name: int_ramp_entries
    description: One row per line of uncertainty or forecasted movement.
  - name: int_uncertainty_quantities
    description: One row per resource, direction, five minutes and basis on which it may be allocated a cost.
  - name: int_uncertainty_categories
    description: One row per pool, direction, five minutes and category, with its net movement in that direction.
  - name: int_ramp_allocations
    description: One row per share of an interval's uncertainty or forecasted movement cost.
  - name: int_closed_months
    description: One row per trade date that ends a month in which the whole market was known every day.
  - name: int_monthly_bases
    description: One row per closed month, direction, peak or off-peak pool, basis and resource.
  - name: int_monthly_reversals
    description: One row per line that reverses a month's daily allocations.
  - name: int_monthly_allocations
    description: One row per share of a month's uncertainty cost.
  - name: int_ramp_uncertainty
    description: The rows of ramp_uncertainty, with those that lack a price.
  - name: int_ramp_movement
    description: The rows of ramp_movement, with those that lack a price.
