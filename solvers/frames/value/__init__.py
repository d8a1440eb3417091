"""Tables as a price taker's markets, and its positions as rows."""
