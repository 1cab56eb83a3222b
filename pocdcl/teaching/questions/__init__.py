"""Questions about a run. The engine computes every answer."""
