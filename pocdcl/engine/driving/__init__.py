"""Runs the algorithm from Python, and reads its state and events in users' terms."""
