{{ bid_changes(ref('int_checked_bids')) }}
