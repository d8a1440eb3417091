"""The resource sufficiency tests, with no market run."""
