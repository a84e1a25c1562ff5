"""Columns (sheets S2)."""
