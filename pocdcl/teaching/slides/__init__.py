"""Slides of a run's marks. layout.py arranges each slide, and files.py writes them."""
