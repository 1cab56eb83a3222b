"""Writes texts as runs copied from earlier ones; packing.js reads them back.

This is LZ77 over whole tags, with no limit to how far back it looks. Deflate alone sees only the
last 32 KB, which is less than one frame.
"""

import re
from array import array
from itertools import filterfalse

_PIECE = re.compile(r"[<{][^<{]*|[^<{]+")  # A tag or a JSON object, with the text after it.
_CONTEXTS = (4, 1)  # A run is looked up by this many of its first pieces.
_LONG_RUN = 32  # With a run of so many pieces in hand, no longer one is looked for.
_BLOCK_START = "<div"  # Texts are cut here into blocks, most of which come up again unchanged.

_Span = tuple[int, int]  # The first piece of a stretch, and the piece after its last.


class Packer:
    """A packer writes one text after another, each with runs copied from the earlier ones.

    A packed text is a list. A string in it is a new piece. Two numbers are a run: how many pieces,
    and how far its start is from the end of the run before.
    """

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}  # The number of each piece.
        self._pieces: list[str] = []  # The piece of each number.
        self._blocks: dict[str, array[int]] = {}  # The numbers of each block's pieces.
        self._stream = array("i")  # The pieces of all texts so far.
        self._latest: dict[tuple[int, ...], int] = {}  # Where each context was last noted.

    def note(self, text: str) -> None:
        """Let later texts copy from this one, which the reader knows already."""
        self._append(*self._numbered(text))

    def pack(self, text: str) -> list[str | int]:
        numbers, new_blocks = self._numbered(text)
        packed: list[str | int] = []
        index, source, expected = 0, len(self._stream), 0
        while index < len(numbers):
            length, start = self._longest_run(numbers, index, expected)
            if length:
                packed += [length, start - source]
                source = expected = start + length
            else:
                packed.append(self._pieces[numbers[index]])
                expected += 1
            index += max(length, 1)
        self._append(numbers, new_blocks)
        return packed

    def _numbered(self, text: str) -> tuple["array[int]", list[_Span]]:
        """Number the text's pieces, and find the stretches of them that are new blocks."""
        first, *others = text.split(_BLOCK_START)
        numbers, spans = array("i"), []
        for block in filter(None, (first, *(_BLOCK_START + rest for rest in others))):
            if block not in self._blocks:
                self._blocks[block] = self._numbers_of(_PIECE.findall(block))
                spans.append((len(numbers), len(numbers) + len(self._blocks[block])))
            numbers += self._blocks[block]
        return numbers, spans

    def _numbers_of(self, pieces: list[str]) -> "array[int]":
        for piece in filterfalse(self._numbers.__contains__, pieces):
            self._numbers[piece] = len(self._pieces)
            self._pieces.append(piece)
        return array("i", map(self._numbers.__getitem__, pieces))

    def _append(self, numbers: "array[int]", spans: list[_Span]) -> None:
        """Add a text to the stream. Later runs are looked up only in the given stretches."""
        offset = len(self._stream)
        for start, end in spans:
            places = range(offset + start, offset + end)
            for size in _CONTEXTS:
                shifted = [numbers[start + shift : end + shift] for shift in range(size)]
                self._latest.update(zip(zip(*shifted, strict=False), places, strict=False))
        self._stream += numbers

    def _longest_run(self, numbers: "array[int]", index: int, expected: int) -> tuple[int, int]:
        """Return the length and the start of the best run for the pieces from `index` on.

        `expected` goes on from the last run, which is the cheapest place to name.
        """
        best = self._run_length(numbers, index, expected), expected
        for size in _CONTEXTS:
            if best[0] >= _LONG_RUN:
                break
            start = self._latest.get(tuple(numbers[index : index + size]))
            if start is not None and (length := self._run_length(numbers, index, start)) > best[0]:
                best = length, start
        return best

    def _run_length(self, numbers: "array[int]", index: int, start: int) -> int:
        """Count the pieces from `index` on that match those of the stream from `start` on."""
        if numbers[index : index + 1] != self._stream[start : start + 1]:
            return 0
        length = 0
        for stride in (64, 16, 4, 1):
            while (part := numbers[index + length : index + length + stride]) and (
                part == self._stream[start + length : start + length + len(part)]
            ):
                length += len(part)
        return length
