"""The commands for a settled day, and what they print."""
