"""The requirements stage: samples, then models, then requirements and demand curves."""
