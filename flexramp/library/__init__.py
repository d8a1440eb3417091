"""What `flexramp.read`, `flexramp.run` and `flexramp.open` are made of."""
