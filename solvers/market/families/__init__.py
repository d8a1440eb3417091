"""Constraint families. docs/formulation.md lists each constraint with its requirement and its dual."""
