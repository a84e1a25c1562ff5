"""Gravity and wind loads, to SNI 1727."""
