"""Finds a place for every hook in a joint."""
