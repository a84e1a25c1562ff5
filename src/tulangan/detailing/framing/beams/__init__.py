"""Beams joined into straight lines, and cut into spans at their supports."""
