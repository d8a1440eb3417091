"""The engine and the statistics, on arrays and DataFrames. Nothing here knows of Dagster or of a store."""
