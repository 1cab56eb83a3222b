"""The debugger's views. Start at layout.py."""
