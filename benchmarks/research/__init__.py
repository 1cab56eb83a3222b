"""The studies behind docs/results.md. They count clause checks, so every machine agrees."""
