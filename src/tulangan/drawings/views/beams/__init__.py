"""Beams (sheets S3), and coupling beams with diagonals (S6)."""
