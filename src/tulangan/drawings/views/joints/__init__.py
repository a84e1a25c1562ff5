"""Beam-column joints (sheets S4)."""
