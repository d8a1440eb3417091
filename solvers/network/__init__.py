"""The transmission network: linear flows, shift factors and losses."""
