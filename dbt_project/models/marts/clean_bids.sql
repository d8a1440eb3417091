{{ clean_bids(ref('int_checked_bids')) }}
