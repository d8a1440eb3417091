"""Running the dbt project, and showing its stored models as assets."""
