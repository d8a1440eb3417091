"""The real-time stage: its bids by trade date, then its runs and meters by hour."""
