"""Random numbers as a hash of the seed and a count, so that looking ahead changes no later one."""

from pocdcl.engine.kernel import kernel

DRAWS = 2**32


@kernel
def draw(seed: int, count: int) -> int:
    """A number from 0 to just below DRAWS."""
    return scramble(scramble(seed) + count)


@kernel
def scramble(number: int) -> int:
    """A 32-bit hash. No product passes 63 bits, so compiled and interpreted agree."""
    for _ in range(3):
        number &= 0xFFFFFFFF
        number = (number ^ (number >> 16)) * 0x45D9F3B
    return (number >> 16) & 0xFFFFFFFF
