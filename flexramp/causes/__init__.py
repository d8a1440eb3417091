"""What lies behind a stored price or requirement. `flexramp explain` and the portal both read it."""
