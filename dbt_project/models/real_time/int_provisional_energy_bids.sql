{{ checked_energy_bids(ref('int_provisional_submitted_bids')) }}
