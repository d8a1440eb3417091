{{ checked_energy_bids(ref('int_real_time_submitted_bids')) }}
