"""The resource sufficiency tests, for the real-time market and for a BAA that tests itself."""
