"""Runs a grid of formulas, strategies and seeds: on local processes, or on a cluster."""
