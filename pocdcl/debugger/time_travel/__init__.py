"""Moves a run forward, back and onto other branches. Start at run.py."""
