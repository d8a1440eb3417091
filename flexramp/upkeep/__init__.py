"""Looking after a home that runs unattended: its health, its alerts and its old history."""
