{{ checked_energy_bids(ref('int_submitted_bids')) }}
