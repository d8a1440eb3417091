"""The words that every package shares: the market's terms, the trade calendar, phrases and errors."""
