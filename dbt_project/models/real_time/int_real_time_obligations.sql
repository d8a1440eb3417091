{{ with_obligations(ref('int_real_time_submitted_bids'), ref('int_real_time_energy_bids')) }}
