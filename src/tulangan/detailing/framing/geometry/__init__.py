"""Plane and solid geometry that every step of the framing uses."""
