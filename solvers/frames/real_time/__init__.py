"""The real-time market's tables as a Day, and its runs and state as rows."""
