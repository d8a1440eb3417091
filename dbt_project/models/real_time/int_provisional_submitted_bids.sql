{{ real_time_submitted_bids(with_hourly=false) }}
