"""Slab reinforcement (sheets S5)."""
