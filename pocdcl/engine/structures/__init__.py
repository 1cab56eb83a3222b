"""What a search keeps: the trail, the clauses, their watches, and the levels with Δ."""
