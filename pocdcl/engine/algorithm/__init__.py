"""The algorithm. Start at search.py and propagation.py, the paper's Alg. 1 and Alg. 2."""
