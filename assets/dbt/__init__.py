"""Running the dbt project, and showing its models as assets."""
