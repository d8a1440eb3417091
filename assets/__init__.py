"""Each stage's steps and their Dagster assets, with the runner of dbt and the suites that check them."""

import os
import warnings

import flexramp  # noqa: F401 - it keeps the old paths importable.

# Set before either is imported: both send usage statistics unless told not to.
os.environ["DAGSTER_DISABLE_TELEMETRY"] = "1"
os.environ["GX_ANALYTICS_ENABLED"] = "false"

# Dagster's own @sensor passes a beta parameter, and warns the user about it.
warnings.filterwarnings("ignore", "Parameter `owners` of initializer")
warnings.filterwarnings("ignore", "Specifying a partitions_def on an AssetCheckSpec")  # A preview feature.
