"""One moment of a run, and what can be said about it. Start at snapshot.py."""
