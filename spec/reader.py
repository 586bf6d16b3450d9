"""A reader for the dictionary format, written from FORMAT.md alone.

    d = Dictionary(pathlib.Path("tiny.dat").read_bytes())
    d.lookup(b"she")     # 1
    d.scan(b"ushers")    # [(1, 4, 1), (2, 4, 0)]

Texts, words and values are bytes. Opening checks validity rules 1 to 8. Rules 9 to 13
are skipped, so each index is checked and each loop bounded: a query may raise Damaged.
"""

import heapq
import struct
import zlib

MAGIC, END = b"\x89DAT\r\n\x1a\n", b"TAD\x89"
KINDS = dict(enumerate("pages symbols chars units ids words fail output depth filter table weights "
                       "best value-ends values spelling-ends spellings".split(), 1))


class Damaged(Exception):
    """The bytes are not a valid dictionary."""


class NewerVersion(Exception):
    """The header is intact, but the file needs a newer reader."""


def need(condition, what):
    if not condition:
        raise Damaged(f"damaged dictionary: bad {what}")


class Dictionary:
    def __init__(self, data):
        # Rule 1.
        need(len(data) >= 64 and data[:8] == MAGIC, "magic or length")
        major, _minor, header, checksum = struct.unpack_from("<HHII", data, 8)
        need(header % 64 == 0 and 64 <= header <= min(4096, len(data)), "header size")
        need(zlib.crc32(data[:16] + data[20:header]) == checksum, "header checksum")
        # Rule 2.
        (count, required, _optional, file_size, self.words, self.states, self.slots, self.symbols,
         self.min_depth, self.max_depth) = struct.unpack_from("<IIIQ6I", data, 20)
        need(major != 0, "major version")
        if major > 1 or required & ~3:
            raise NewerVersion("the dictionary has a newer format: upgrade the reader")
        self.binary, self.wide = bool(required & 1), bool(required & 2)
        # Rules 3 and 4.
        need(file_size == len(data), "file size")
        need(self.words < self.states < self.slots < 2**31 and self.symbols < self.states, "counts")
        need(self.min_depth <= self.max_depth <= 65535 and self.max_depth < self.states, "depths")
        need(self.wide or self.slots <= 2**21, "slot count")
        # Rule 5.
        need(64 + 24 * count <= header, "section count")
        self.sections, sums, last_kind, end = {}, [], 0, header
        for kind, crc, offset, size in struct.iter_unpack("<IIQQ", data[64:64 + 24 * count]):
            need(kind > last_kind and offset == end and size > 0, "section table")
            last_kind, end = kind, offset + (size + 63) // 64 * 64
            sums.append((kind, crc, offset, end))
            if kind in KINDS:
                self.sections[KINDS[kind]] = memoryview(data)[offset:offset + size]
        need(end + 8 == len(data), "end of the sections")
        # Rules 6 to 8.
        self._check_sections()
        need(data[end:] == data[16:20] + END, "trailer")
        for kind, crc, start, stop in sums:
            need(zlib.crc32(data[start:stop]) == crc, f"checksum of section {kind}")

    def _check_sections(self):
        size = {name: len(self.sections.get(name, b"")) for name in KINDS.values()}  # 0 if absent
        words, slots = self.words, self.slots
        self.can_scan = size["fail"] > 0
        self._packed = {}
        for name, present, n, most in [
            ("ids", self.wide, slots, words),
            ("words", True, words, slots - 1),
            ("fail", self.can_scan, slots, slots - 1),
            ("output", self.can_scan, slots, slots - 1),
            ("depth", self.can_scan, slots, self.max_depth),
            ("best", size["weights"], words, words),
            ("value-ends", size["values"], words, size["values"]),
            ("spelling-ends", size["spellings"], words, size["spellings"]),
        ]:
            width = max(1, most.bit_length())
            need(size[name] == (n * width // 8 + 8 if present else 0), name)
            self._packed[name] = n, width
        need(size["pages"] % 2 == 0 and 1 <= size["pages"] // 2 <= 4352, "pages")
        need(size["symbols"] % 1024 == 0 and 2 <= size["symbols"] // 1024 <= 4353, "symbols")
        need(size["chars"] == 4 * (self.symbols + 1), "chars")
        need(size["units"] == 8 * slots, "units")
        need(size["weights"] in (0, 8 * words), "weights")
        if size["table"]:
            need(self.can_scan and slots <= 32768, "table")
            need(size["table"] == (2 * slots) << self.symbols.bit_length(), "table")
        if size["filter"]:
            need(self.can_scan and size["filter"] > 8, "filter")
            gram, stride, bits = self.sections["filter"][:3]
            need(1 <= gram <= 8 and 1 <= stride <= 8 and 1 <= bits <= 24, "filter")
            need(gram + stride - 1 <= self.min_depth and size["filter"] == 8 + 2**bits, "filter")

    def array(self, name, width, i, signed=False):
        """Element i of a section of integers of `width` bytes."""
        need(0 <= i < len(self.sections[name]) // width, f"index into {name}")
        return int.from_bytes(self.sections[name][i * width:(i + 1) * width], "little", signed=signed)

    def packed(self, name, i):
        """Element i of a packed array."""
        n, width = self._packed[name]
        need(0 <= i < n, f"index into {name}")
        at, shift = divmod(i * width, 8)
        return (int.from_bytes(self.sections[name][at:at + 8], "little") >> shift) % 2**width

    def decode(self, text):
        """Yield the symbol and the length in bytes of each character of text."""
        for char in text.decode("latin-1" if self.binary else "utf-8", "surrogateescape"):
            high, low = divmod(ord(char), 256)
            if high == 0xDC:  # The escape for a byte that is not well-formed UTF-8.
                yield 0, 1
            else:
                page = self.array("pages", 2, high) if 2 * high < len(self.sections["pages"]) else 0
                yield self.array("symbols", 4, page * 256 + low), 1 if self.binary else len(char.encode())

    def unit(self, s):
        """The base and the check of slot s."""
        unit, bits = self.array("units", 8, s), 31 if self.wide else 21
        return unit % 2**bits, (unit >> bits) % 2**bits

    def first_id(self, s):
        i = self.packed("ids", s) if self.wide else (self.array("units", 8, s) >> 42) % 2**21
        need(i < self.words, "ID")
        return i

    def word_id(self, s):
        """The ID of state s, or None if it is not a word."""
        return self.first_id(s) if self.array("units", 8, s) >> 63 else None

    def child(self, s, c):
        t = self.unit(s)[0] + c
        return t if t < self.slots and self.unit(t)[1] == s else 0

    def _follow(self, link, s):
        t = self.packed(link, s)
        need(t == 0 or self.packed("depth", t) < self.packed("depth", s), link)
        return t

    def next(self, s, c):
        while self.child(s, c) == 0 and s != 1:
            s = self._follow("fail", s)
            need(s != 0, "fail")
        return self.child(s, c) or 1

    def _walk(self, symbols):
        s = 1
        for c, _ in symbols:
            s = self.child(s, c)
            if s == 0:
                break
        return s

    def lookup(self, text):
        """The ID of a word, or None."""
        s = self._walk(self.decode(text))
        return self.word_id(s) if s else None

    def prefix_range(self, prefix):
        """The IDs of the words that start with prefix."""
        symbols = list(self.decode(prefix))
        s = self._walk(symbols)
        if s == 0 or self.words == 0:
            return range(0)
        first = low = self.first_id(s)
        high = self.words
        while low < high:
            middle = (low + high) // 2
            if self._walk(list(self.decode(self.word(middle)))[:len(symbols)]) == s:
                low = middle + 1
            else:
                high = middle
        return range(first, low)

    def _check_id(self, i):
        if not 0 <= i < self.words:
            raise IndexError(f"no word has ID {i}")

    def _part(self, name, ends, i):
        self._check_id(i)
        if name not in self.sections:
            return b""
        start, end = self.packed(ends, i - 1) if i else 0, self.packed(ends, i)
        need(start <= end <= len(self.sections[name]), ends)
        return bytes(self.sections[name][start:end])

    def word(self, i):
        """Word i as it was first written."""
        spelling = self._part("spellings", "spelling-ends", i)
        if spelling:
            return spelling
        chars, s = [], self.packed("words", i)
        while s != 1:
            need(len(chars) < self.max_depth, "chain of parents")
            parent = self.unit(s)[1]
            c = self.array("chars", 4, s - self.unit(parent)[0])
            need(c < (256 if self.binary else 0x110000) and not 0xD800 <= c <= 0xDFFF, "character")
            chars.append(chr(c))
            s = parent
        return "".join(reversed(chars)).encode("latin-1" if self.binary else "utf-8")

    def weight(self, i):
        self._check_id(i)
        return self.array("weights", 8, i, signed=True) if "weights" in self.sections else 0

    def values(self, i):
        part, at, values = self._part("values", "value-ends", i), 0, []
        while at < len(part):
            length, shift, more = 0, 0, True
            while more:
                need(at < len(part) and shift < 70, "value length")
                length, more = length | (part[at] & 0x7F) << shift, part[at] & 0x80
                at, shift = at + 1, shift + 7
            need(1 <= length <= len(part) - at, "value length")
            values.append(part[at:at + length])
            at += length
        return values

    def scan(self, text, mode="all"):
        """The matches in text as (start, end, ID), in mode "all" or "longest"."""
        if mode not in ("all", "longest"):
            raise ValueError(f"unknown mode {mode!r}")
        if not self.can_scan:
            raise ValueError("the dictionary was built without links, and cannot scan")
        matches, offsets, s = [], [0], 1
        for c, length in self.decode(text):
            offsets.append(offsets[-1] + length)
            s = self.next(s, c)
            w = s if self.word_id(s) is not None else self._follow("output", s)
            while w != 0:
                i, depth = self.word_id(w), self.packed("depth", w)
                need(i is not None and 0 < depth < len(offsets), "match")
                matches.append((offsets[-1 - depth], offsets[-1], i))
                w = self._follow("output", w)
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
        ids = [n - self.words if n >= self.words else self.packed("best", n) for n in nodes]
        need(all(start <= i < end for i in ids), "best")
        return min((-self.weight(i), i) for i in ids)

    def top(self, start=0, end=None):
        """Yield the IDs from start to end - 1, heaviest first and then by ID."""
        end = self.words if end is None else end
        if not 0 <= start <= end <= self.words:
            raise IndexError(f"no range of IDs from {start} to {end}")
        if "best" not in self.sections:
            yield from range(start, end)
            return
        heap = [(self._heaviest(start, end), start, end)] if start < end else []
        while heap:
            (_, i), start, end = heapq.heappop(heap)
            yield i
            for a, b in (start, i), (i + 1, end):
                if a < b:
                    heapq.heappush(heap, (self._heaviest(a, b), a, b))
