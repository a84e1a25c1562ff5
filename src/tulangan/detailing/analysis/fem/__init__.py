"""The finite-element model: its elements, its stiffness and its response to loads."""
