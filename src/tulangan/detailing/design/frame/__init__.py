"""Beams, columns and joints together: the turns of their design, and what it gives."""
