"""How large a formula may be."""

MIB = 1 << 20

# Sizes are of the text, after decompression.
MAX_BYTES = 512 * MIB
APP_MAX_BYTES = 64 * MIB

MAX_VARIABLES = 10_000_000
APP_MAX_VARIABLES = 2_000_000
