"""The views of `/learn`."""
