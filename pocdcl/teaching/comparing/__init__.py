"""Two strategies on one formula."""
