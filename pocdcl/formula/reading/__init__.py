"""Bytes to Formula. Start at reader.py."""
