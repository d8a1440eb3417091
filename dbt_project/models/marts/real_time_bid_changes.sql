{{ bid_changes(ref('int_real_time_obligations')) }}
