{{ submitted_bids('dam') }}
