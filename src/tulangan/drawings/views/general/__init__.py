"""Notes, legend and standard details (sheets S0)."""
