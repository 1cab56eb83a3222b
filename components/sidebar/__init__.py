"""The sidebar: what is open, where a formula comes from, and the settings."""
