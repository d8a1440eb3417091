"""The day-ahead stage: the Master File and clean bids, then the four passes."""
