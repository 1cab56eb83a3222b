"""The editor: a formula and its decisions as typed, beside how they were read."""
