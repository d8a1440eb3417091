models:
  - name: int_ra_showings
    description: One row per trade date, resource and LSE that showed it for that month.
  - name: int_ra_ranges
    description: One row per trade date, resource and range of its output that is resource adequacy capacity.
  - name: int_ra_overlap_ranges
    description: One row per 15 minutes, resource, capacity award and such range that the award reaches into.
  - name: int_ra_bid_segments
    description: One row per day-ahead run, hour, resource adequacy resource and segment of its final energy bid.
  - name: int_adequacy_determinants
    description: The determinants of the resource adequacy true-up.
  - name: int_unknown_ra_resources
    description: One row per unregistered resource that has a daily resource adequacy capacity, in words.
