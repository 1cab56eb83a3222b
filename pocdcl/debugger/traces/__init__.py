"""Someone else's trace: reading it, judging it by the rules, and playing it in the debugger."""
