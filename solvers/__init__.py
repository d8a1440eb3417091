"""Pure numerics on typed arrays. Nothing here knows of Dagster or of files."""
