models:
  - name: int_compared_prices
    description: One row per market run, interval, node and product that we price, of those with a published price that day.
  - name: int_our_figures
    description: One row per market, BAA, interval, stage, direction, subject and figure of ours.
  - name: int_published_figures
    description: One row per market, BAA, interval, stage, direction, subject and published figure.
  - name: int_published_rounding
    description: One row per published figure, with the difference that its rounding can account for.
