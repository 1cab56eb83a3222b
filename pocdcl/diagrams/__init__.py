"""From a snapshot to shapes with positions, and from those to SVG, DOT and TikZ."""
