models:
  - name: int_area_determinants
    description: The determinants of the area's imbalance reserve, and the BAAs' supplied shares in each transfer's revenue.
