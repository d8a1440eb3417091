"""Our requirements, models and prices beside the published ones."""
