"""The relational logic: a dbt project, shipped as package data."""
