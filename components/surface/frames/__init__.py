"""Frames: what a page would show after a press, worked out on a copy of its state.

`ahead.py` sends the nearest ones to the browser, and `exploring.py` collects many for a file.
Nothing here knows a page's fields: only its state, its commands and its HTML.
"""
