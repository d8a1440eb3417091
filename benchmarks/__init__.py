"""Speed and memory, each beside its peer in the same run. docs/reference/measurements.md has the figures."""
