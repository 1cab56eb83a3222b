"""What other choices would have led to."""
