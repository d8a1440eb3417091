"""Asking what a resource would have earned, and reading the answer."""
