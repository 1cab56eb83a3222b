"""What the app opens and saves: formulas, examples, runs, links, traces and proofs."""
