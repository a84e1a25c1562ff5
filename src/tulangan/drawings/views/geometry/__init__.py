"""Bars and concrete in a view's own axes. Nothing here draws."""
