"""Makes the C library give freed memory back to the system. Only glibc needs to be told."""

import ctypes
import gc
import sys

from pocdcl.formula.limits import MIB

# The settings of mallopt, from malloc.h.
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


def keep_heaps_trimmed() -> None:
    """Keep a server's memory from creeping up.

    Streamlit answers each press in a new thread. glibc spreads threads over up to eight heaps for
    each core and lets each keep up to 64 MiB free at its end, which malloc_trim does not reach.
    One heap for all threads would stop that too, but it raises a long run's peak by half.
    """
    if mallopt := getattr(_LIBC, "mallopt", None):
        mallopt(_MMAP_THRESHOLD, 16 * MIB)
        mallopt(_TRIM_THRESHOLD, 4 * MIB)


def release_free_memory() -> None:
    gc.collect()
    if trim := getattr(_LIBC, "malloc_trim", None):
        trim(0)
