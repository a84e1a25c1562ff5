"""Slabs cut into panels, with their tributary areas and diaphragms."""
