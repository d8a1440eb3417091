"""One resource that takes prices as given: the engine's own constraints, with no balance and no network."""
