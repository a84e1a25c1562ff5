"""Framing plans (sheets S1), and the floor outline that the slab plans share."""
