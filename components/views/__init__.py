"""One view a file: its HTML, and the commands that its controls send."""
