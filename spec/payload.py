"""Weights, values and spellings: plain (FORMAT.md) or packed (PACKED.md).

Both classes take IDs in range.
"""

import subprocess
import tempfile
from functools import lru_cache
from pathlib import Path

from container import need
from parts import Parts

BLOCK = 4096


def read_length(read, at, size, most_bytes):
    """Where the string whose length is at `at` starts and ends, among size bytes."""
    length, more = 0, True
    for shift in range(0, 7 * most_bytes, 7):
        need(at < size, "length")
        byte, at = read(at, at + 1)[0], at + 1
        length, more = length | (byte & 0x7F) << shift, byte & 0x80
        if not more:
            break
    need(not more and 1 <= length <= size - at, "length")
    return at, at + length


class Plain:
    def __init__(self, file):
        self.file, self.has_weights = file, "weights" in file.sections

    def weight(self, i):
        return self.file.array("weights", 8, i, signed=True) if self.has_weights else 0

    def winner(self, node):
        return node - self.file.words if node >= self.file.words else self.file.packed("best", node)

    def _part(self, name, ends, i):
        if name not in self.file.sections:
            return b""
        start, end = self.file.packed(ends, i - 1) if i else 0, self.file.packed(ends, i)
        need(start <= end <= len(self.file.sections[name]), ends)
        return bytes(self.file.sections[name][start:end])

    def spelling(self, i):
        return self._part("spellings", "spelling-ends", i)

    def values(self, i):
        part, end, values = self._part("values", "value-ends", i), 0, []
        while end < len(part):
            start, end = read_length(lambda a, b: part[a:b], end, len(part), 10)
            values.append(part[start:end])
        return values


def unzstd(data, primer, size):
    """Unpack a block with the zstd program, reading no more than it should give."""
    with tempfile.TemporaryDirectory() as folder:
        block, dictionary = Path(folder, "block"), Path(folder, "primer")
        block.write_bytes(data)
        dictionary.write_bytes(bytes(8) + primer)  # The zeros make it raw content, whatever it starts with.
        command = ["zstd", "-dcq", "--format=zstd", "-M1MiB", "-D", dictionary, block]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as zstd:
            text = zstd.stdout.read(size + 1)
    need(zstd.returncode == 0 and len(text) == size, "block")
    return text


class Strings:
    """One of the sections packed-values and packed-spellings."""

    def __init__(self, file, name):
        parts, words, most = Parts(file, name, 8), file.words, 2**31 - 1
        self.ends, self.runs = parts.numbers(words), parts.bytes()
        self.refs, self.starts, self.size = parts.numbers(most), parts.numbers(most), parts.numbers(1)[0]
        self.block_ends, self.primer, self.data = parts.numbers(most), parts.bytes(), parts.bytes()
        if self.runs:
            need(not self.ends and len(self.runs) == (words + 31) // 32 * 8, name)
        else:
            need(len(self.ends) == words or not self.ends and len(self.refs) == words, name)
        if self.block_ends:
            need(len(self.block_ends) == (self.size + BLOCK - 1) // BLOCK and len(self.primer) <= 65536, name)
        else:
            need(self.size == len(self.data), name)
        self._block = lru_cache(32)(self._block)

    def _block(self, b):
        span, size = self.block_ends.span(b, len(self.data)), min(BLOCK, self.size - b * BLOCK)
        need(0 < len(span) <= size, "block")
        stored = bytes(self.data[span.start:span.stop])
        return stored if len(stored) == size else unzstd(stored, self.primer, size)

    def _read(self, start, end):
        if not self.block_ends:
            return bytes(self.data[start:end])
        blocks = b"".join(self._block(b) for b in range(start // BLOCK, (end - 1) // BLOCK + 1))
        return blocks[start % BLOCK:][:end - start]

    def _string(self, n):
        end = self.starts[n // 8]
        for _ in range(n % 8 + 1):
            start, end = read_length(self._read, end, self.size, 9)
        return self._read(start, end)

    def of(self, i):
        """The strings of word i."""
        if self.ends:
            places = self.ends.span(i, len(self.refs))
        elif self.runs:
            row = int.from_bytes(self.runs[i // 32 * 8:][:8], "little")
            places = [row // 2**32 + (row % 2**(i % 32 + 1)).bit_count() - 1]
        else:
            places = [i]
        return [self._string(self.refs[place] - 1) for place in places if self.refs[place]]


class Packed:
    def __init__(self, file):
        self.words, self.has_weights = file.words, "packed-weights" in file.sections
        if self.has_weights:
            parts = Parts(file, "packed-weights", 2)
            self.weights, self.winners = parts.numbers(file.words), parts.bits()
            need(len(self.weights) == file.words and len(self.winners.data) == (file.words + 7) // 8 + 8, "weights")
        self._values, self._spellings = (Strings(file, name) if name in file.sections else None
                                         for name in ("packed-values", "packed-spellings"))

    def weight(self, i):
        return self.weights[i] - 2**63 if self.has_weights else 0

    def winner(self, node):
        while node < self.words:
            node = 2 * node + self.winners.field(node, 1)
        return node - self.words

    def spelling(self, i):
        return b"".join(self._spellings.of(i)) if self._spellings else b""

    def values(self, i):
        return self._values.of(i) if self._values else []
