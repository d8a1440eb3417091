"""Forecast uncertainty: quantile regression, the mosaic model, requirements and demand curves."""
