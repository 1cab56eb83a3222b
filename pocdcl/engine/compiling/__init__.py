"""Compiles the algorithm with Numba, while it already runs interpreted."""
