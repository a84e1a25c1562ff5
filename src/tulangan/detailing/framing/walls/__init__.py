"""Walls cut into piers and lintels, and given their nodes."""
