"""Finds sections that pass."""
