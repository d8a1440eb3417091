models:
  - name: int_charges
    description: One row per trade date and charge in force, with its code.
  - name: int_entries
    description: One row per line other than neutrality, before and after rounding.
  - name: int_pool_totals
    description: One row per pool of a whole market, with what its entries leave over before and after rounding.
  - name: int_lines
    description: One row per line.
  - name: int_stored_versions
    description: One row per trade date that was settled before, with the version that its stored lines have.
  - name: int_new_changes
    description: One row per line that differs from the stored one.
  - name: int_revenue_quantities
    description: One row per trade date, resource and product, with the MWh that its revenue is for.
