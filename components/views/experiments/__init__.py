"""The views of `/experiments`."""
