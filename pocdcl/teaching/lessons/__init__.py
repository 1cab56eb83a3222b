"""Lessons: their file format, and the run behind each page."""
