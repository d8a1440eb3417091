models:
  - name: int_real_time_submitted_bids
    description: One row per hour, resource, product and segment. A resource with no rtm bid keeps its dam one.
  - name: int_real_time_energy_bids
    description: One row per submitted or inserted segment of real-time energy, validated as in the day ahead.
  - name: int_real_time_obligations
    description: One row per real-time segment, once the day-ahead awards' must-offer range is covered.
  - name: int_provisional_submitted_bids
    description: As int_real_time_submitted_bids, with no rtm bid that is for one hour.
  - name: int_provisional_energy_bids
    description: One row per submitted or inserted segment of those, validated.
