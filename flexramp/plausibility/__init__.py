"""Judging whether input values can be true: the rules, and the words for what they find. See docs/explanation/plausibility.md."""
