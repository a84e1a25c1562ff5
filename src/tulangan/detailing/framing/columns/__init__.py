"""Columns joined into stacks, and cut into lifts at their joints."""
