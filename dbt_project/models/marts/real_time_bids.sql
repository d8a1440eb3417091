{{ clean_bids(ref('int_real_time_obligations')) }}
