"""Structural walls (sheets S6)."""
