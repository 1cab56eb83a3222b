"""Formulas as people type them: cleanup, then joined_words, tokens, style and grammar."""
