"""Exercises: making them, and writing them as a sheet with worked solutions."""
