"""Samples as fitted models, and models as requirements, curves and back-test scores."""
