"""Dagster's definitions, jobs, schedules and sensors, the cluster, and the command line in `cli`."""

import flexramp  # noqa: F401 - it keeps the old paths importable.
