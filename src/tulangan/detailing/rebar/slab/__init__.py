"""The bars of slabs: rows planned on each deck, then placed among the cages."""
