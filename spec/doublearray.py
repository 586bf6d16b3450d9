"""The double array of FORMAT.md. A state is its slot, and 0 is none."""

from bisect import bisect_left

from container import need


class DoubleArray:
    root = 1

    def __init__(self, file):
        self.file = file

    def unit(self, s):
        """The base and the check of slot s."""
        unit, bits = self.file.array("units", 8, s), 31 if self.file.wide else 21
        return unit % 2**bits, (unit >> bits) % 2**bits

    def first_id(self, s):
        file = self.file
        i = file.packed("ids", s) if file.wide else (file.array("units", 8, s) >> 42) % 2**21
        need(i < file.words, "ID")
        return i

    def word_id(self, s):
        """The ID of state s, or None if it is not a word."""
        return self.first_id(s) if self.file.array("units", 8, s) >> 63 else None

    def child(self, s, c):
        t = self.unit(s)[0] + c
        return t if t < self.file.slots and self.unit(t)[1] == s else 0

    def _follow(self, link, s):
        packed = self.file.packed
        t = packed(link, s)
        need(t == 0 or packed("depth", t) < packed("depth", s), link)
        return t

    def next(self, s, c):
        while self.child(s, c) == 0 and s != 1:
            s = self._follow("fail", s)
            need(s != 0, "fail")
        return self.child(s, c) or 1

    def _path(self, i):
        """The states from word i up to the root."""
        path = [self.file.packed("words", i)]
        while path[-1] != 1:
            need(len(path) <= self.file.max_depth, "chain of parents")
            path.append(self.unit(path[-1])[1])
        return path

    def spell(self, i):
        """The symbols of word i."""
        path = self._path(i)
        return [s - self.unit(parent)[0] for s, parent in zip(path, path[1:])][::-1]

    def ids(self, s):
        """The IDs of the words that have state s as a prefix."""
        first, all_ids = self.first_id(s), range(self.file.words)
        return range(first, bisect_left(all_ids, True, first, key=lambda i: s not in self._path(i)))

    def occurrences(self, symbols):
        """Yield the index of the first and of the last symbol of each word among symbols, and its ID."""
        s = 1
        for last, c in enumerate(symbols):
            s = self.next(s, c)
            w = s if self.word_id(s) is not None else self._follow("output", s)
            while w != 0:
                i, depth = self.word_id(w), self.file.packed("depth", w)
                need(i is not None and 0 < depth <= last + 1, "match")
                yield last + 1 - depth, last, i
                w = self._follow("output", w)
