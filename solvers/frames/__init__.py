"""Turning DataFrames into cases and solutions into DataFrames, for the pipeline and the library alike."""
