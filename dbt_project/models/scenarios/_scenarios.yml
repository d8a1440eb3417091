models:
  - name: int_compared_quantities
    description: One row per side, trade date, measure of MW or price, and its labels. A mean is total over weight.
  - name: int_compared_scores
    description: The same for how the requirements fared against the realised errors.
  - name: int_compared_money
    description: The same for bid costs, commitment gaps and bills.
  - name: int_compared_revenue
    description: The same for each resource's revenue, and for its lines that could not be settled.
