"""The commands for back-tests and what-if studies."""
