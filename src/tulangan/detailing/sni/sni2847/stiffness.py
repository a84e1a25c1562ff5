"""Moments of inertia for an elastic analysis, over the gross one (Tabel 6.6.3.1.1(a))."""

BEAM = 0.35
COLUMN = 0.70
UNCRACKED_WALL = 0.70
