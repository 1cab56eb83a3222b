"""A run that can be moved through, questioned and saved. It knows nothing of any page."""
