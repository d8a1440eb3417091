"""Dagster assets: thin wrappers that build, validate and publish each stage's tables."""

import os
import warnings

# Set before any of the three is imported: all send usage statistics unless told not to.
os.environ["DAGSTER_DISABLE_TELEMETRY"] = "1"
os.environ["DBT_SEND_ANONYMOUS_USAGE_STATS"] = "false"
os.environ["GX_ANALYTICS_ENABLED"] = "false"

# Dagster's own @sensor passes a beta parameter, and warns the user about it.
warnings.filterwarnings("ignore", "Parameter `owners` of initializer")
