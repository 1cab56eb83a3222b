"""The rows that runs produce, their file, and the measures taken from them."""
