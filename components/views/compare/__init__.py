"""The views of `/compare`."""
