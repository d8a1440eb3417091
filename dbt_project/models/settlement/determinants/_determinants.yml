models:
  - name: int_replaced_determinants
    description: One row per determinant of the markets that a supplied one replaces.
  - name: int_determinants
    description: One row per determinant that a charge code reads. A supplied one replaces the markets'.
  - name: int_settled_resources
    description: One row per trade date and resource, with the coordinator, BAA and type that its determinants give.
  - name: int_settled_baas
    description: One row per trade date and BAA, with its part in the markets and its own coordinator.
  - name: int_whole_market_days
    description: One row per trade date on which the whole market is known.
  - name: int_metered_demand
    description: One row per load and five minutes in which it consumed.
  - name: int_settlement_faults
    description: One row per thing that stops the determinants being settled, in words.
  - name: int_unplaced_resource_faults
    description: One row per trade date, resource and charge that needs flags which its BAA lacks, in words.
  - name: int_aliased_determinants
    description: One row per supplied determinant that has a name of the user's own, under ours.
  - name: int_alias_faults
    description: One row per aliased determinant that does not fit what it stands for, in words.
  - name: int_supplied_determinants
    description: One row per supplied determinant, under our name where it has an alias.
  - name: int_produced_determinants
    description: One row per determinant that follows from the markets or from a participant's records.
  - name: int_reported_resources
    description: One row per trade date and resource that is settled from its owner's awards and meters.
  - name: int_priced_market_days
    description: One row per trade date on which the whole market is known, with its BAAs' prices.
  - name: int_hourly_payers
    description: One row per hour, basis and party that shares a BAA's cost. With no demand it is the BAA's entity.
