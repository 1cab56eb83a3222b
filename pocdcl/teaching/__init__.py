"""Questions, comparisons and lessons, all worked out by the engine."""
