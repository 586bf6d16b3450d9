"""A reader for the dictionary format, written from FORMAT.md and the pages beside it.

    d = Dictionary(pathlib.Path("tiny.dat").read_bytes())
    d.lookup(b"she")     # 1
    d.scan(b"ushers")    # [(1, 4, 1), (2, 4, 0)]

Texts, words and values are bytes. Opening makes the checks that the pages ask for on
opening, and compares the checksums. The rest of soundness is skipped, so each index is
checked and each loop bounded: a query may raise Damaged.

It needs Python 3.10, the modules beside it, and for packed blocks the zstd program.
"""

import heapq

from alphabet import Alphabet
from compact import Compact
from conditions import Conditions, allows
from container import END, KINDS, MAGIC, Damaged, File, NewerVersion, need
from digest import digest
from doublearray import DoubleArray
from folding import Folding, Piece
from names import NameTable, NameTrie
from networks import Networks
from payload import Packed, Plain

__all__ = ["END", "KINDS", "MAGIC", "Damaged", "Dictionary", "NewerVersion", "need"]


class Dictionary(File):
    def __init__(self, data):
        super().__init__(data)
        self.alphabet = self.trie = self.folding = self.rules = None
        if self.layout == "array":
            self.alphabet, self.trie = Alphabet(self), DoubleArray(self)
            self.unit, self.first_id, self.next = self.trie.unit, self.trie.first_id, self.trie.next
        elif self.layout == "compact":
            self.alphabet = Alphabet(self)
            self.trie = Compact(self, self.alphabet)
        if self.trie:
            self.child, self.word_id = self.trie.child, self.trie.word_id
        if self.fold_rules:
            self.folding = Folding(self, self.alphabet)
        if self.keys == "ip":
            self.rules = Networks(self)
        elif self.keys == "domain":
            self.rules = NameTrie(self.trie, self.alphabet) if self.trie else NameTable(self)
        self.payload = Plain(self) if self.layout == "array" else Packed(self)
        self.conditions = Conditions(self)
        self.can_scan = not self.rules and (self.layout == "compact" or "fail" in self.sections)

    def _need_words(self):
        if self.rules:
            raise ValueError("the dictionary holds rules, not words")

    def decode(self, text):
        """Yield the alphabet's symbol and the length in bytes of each character of text."""
        self._need_words()
        for c, start, end in self.alphabet.characters(text):
            yield self.alphabet.symbol(c), end - start

    def fold(self, text):
        """The symbols that text turns into."""
        return self.folding.symbols(text) if self.folding else [c for c, _ in self.decode(text)]

    def _walk(self, text):
        symbols, s = self.fold(text), self.trie and self.trie.root
        for c in symbols:
            s = s and self.trie.child(s, c)
        return s

    def lookup(self, text):
        """The ID of a word, or of the most specific rule that covers text, or None."""
        if self.rules:
            return (self.covering(text) or [None])[-1]
        s = self._walk(text)
        return self.trie.word_id(s) if s else None

    def covering(self, query):
        """The IDs of the rules that cover a name or an address, widest first."""
        if not self.rules:
            raise ValueError("the dictionary holds words, not rules")
        return self.rules.covering(query)

    def prefix_range(self, prefix):
        """The IDs of the words that start with prefix."""
        s = self._walk(prefix)
        return self.trie.ids(s) if s and self.words else range(0)

    def _check_id(self, i):
        if not 0 <= i < self.words:
            raise IndexError(f"no word has ID {i}")

    def word(self, i):
        """Word i as it was first written, or rule i."""
        self._check_id(i)
        if self.rules:
            return self.rules.rule(i)
        return self.payload.spelling(i) or self.alphabet.spell(self.trie.spell(i))

    def weight(self, i):
        self._check_id(i)
        return self.payload.weight(i)

    def values(self, i):
        self._check_id(i)
        return self.payload.values(i)

    def condition(self, i):
        self._check_id(i)
        return self.conditions[i]

    def digest(self):
        """The digest of the content, in hexadecimal."""
        f = self.folding
        switches, ignore_chars, fold_map = (f.switches % 256, f.ignore_chars, f.map) if f else (0, b"", b"")
        entries = ((self.word(i), self.condition(i), self.weight(i), self.values(i)) for i in range(self.words))
        kind = "binary" if self.binary else self.keys
        return digest(kind, self.optional % 4 + 4 * switches, ignore_chars, fold_map, entries)

    def scan(self, text, mode="all"):
        """The matches in text as (start, end, ID), in mode "all" or "longest"."""
        if mode not in ("all", "longest"):
            raise ValueError(f"unknown mode {mode!r}")
        self._need_words()
        if not self.can_scan:
            raise ValueError("the dictionary was built without links, and cannot scan")
        if self.folding:
            pieces = self.folding.pieces(text)
        else:
            pieces = [Piece(self.alphabet.symbol(c), start, end) for c, start, end in self.alphabet.characters(text)]
        matches = [(pieces[first].start, pieces[last].end, i)
                   for first, last, i in self.trie.occurrences(piece.symbol for piece in pieces)
                   if not pieces[last].tied and not (first > 0 and pieces[first - 1].tied)]
        matches = [(start, end, i) for start, end, i in matches
                   if allows(self.conditions[i], text, start, end, self.binary)]
        if mode == "all":
            return matches
        longest = []
        for match in sorted(matches, key=lambda m: (m[0], -m[1])):
            if not longest or match[0] >= longest[-1][1]:
                longest.append(match)
        return longest

    def _heaviest(self, start, end):
        """The least (-weight, ID) among IDs start to end - 1, by the tournament."""
        nodes, left, right = [], self.words + start, self.words + end
        while left < right:
            nodes += [left] * (left % 2) + [right - 1] * (right % 2)
            left, right = (left + 1) // 2, right // 2
        ids = [self.payload.winner(node) for node in nodes]
        need(all(start <= i < end for i in ids), "best")
        return min((-self.weight(i), i) for i in ids)

    def top(self, start=0, end=None):
        """Yield the IDs from start to end - 1, heaviest first and then by ID."""
        end = self.words if end is None else end
        if not 0 <= start <= end <= self.words:
            raise IndexError(f"no range of IDs from {start} to {end}")
        if not self.payload.has_weights:
            yield from range(start, end)
            return
        heap = [(self._heaviest(start, end), start, end)] if start < end else []
        while heap:
            (_, i), start, end = heapq.heappop(heap)
            yield i
            for a, b in (start, i), (i + 1, end):
                if a < b:
                    heapq.heappush(heap, (self._heaviest(a, b), a, b))
