"""Runs on Celery workers that share the home, with Redis as broker and PostgreSQL as Dagster's storage."""
