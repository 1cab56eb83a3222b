"""The search. Start reading at search.py and propagation.py, the paper's two algorithms."""
