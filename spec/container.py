"""The header, the section table and the checksums: validity rules 1 to 8 of FORMAT.md."""

import struct
import zlib

MAGIC, END = b"\x89DAT\r\n\x1a\n", b"TAD\x89"
KINDS = dict(enumerate("pages symbols chars units ids words fail output depth filter table weights "
                       "best value-ends values spelling-ends spellings letters automaton packed-weights "
                       "packed-values packed-spellings folding networks name-buckets names conditions "
                       "metadata".split(), 1))
BINARY, WIDE, COMPACT, ADDRESSES, DOMAINS, FOLD_RULES, CONDITIONS = (1 << bit for bit in range(7))
LAYOUTS = {
    **{wide | other: "array" for wide in (0, WIDE) for other in (0, BINARY, FOLD_RULES)},
    **{COMPACT | other: "compact" for other in (0, BINARY, FOLD_RULES, DOMAINS)},
    DOMAINS: "names",
    ADDRESSES: "networks",
}


class Damaged(Exception):
    """The bytes are not a valid dictionary."""


class NewerVersion(Exception):
    """The header is intact, but the file needs a newer reader."""


def need(condition, what):
    if not condition:
        raise Damaged(f"damaged dictionary: bad {what}")


class File:
    def __init__(self, data):
        # Rule 1.
        need(len(data) >= 64 and data[:8] == MAGIC, "magic or length")
        major, _minor, header, checksum = struct.unpack_from("<HHII", data, 8)
        need(header % 64 == 0 and 64 <= header <= min(4096, len(data)), "header size")
        need(zlib.crc32(data[:16] + data[20:header]) == checksum, "header checksum")
        # Rule 2.
        (count, required, self.optional, file_size, self.words, self.states, self.slots, self.symbols,
         self.min_depth, self.max_depth) = struct.unpack_from("<IIIQ6I", data, 20)
        need(major != 0, "major version")
        if major > 1 or required >> 7:
            raise NewerVersion("the dictionary has a newer format: upgrade the reader")
        self.binary, self.wide, self.fold_rules = (bool(required & bit) for bit in (BINARY, WIDE, FOLD_RULES))
        self.keys = "domain" if required & DOMAINS else "ip" if required & ADDRESSES else "words"
        self.has_conditions = bool(required & CONDITIONS)
        self.layout = LAYOUTS.get(required & ~CONDITIONS if self.keys == "words" else required)
        # Rules 3 and 4.
        need(file_size == len(data), "file size")
        self._check_counts()
        # Rule 5.
        need(64 + 24 * count <= header, "section count")
        self.sections, sums, last_kind, end = {}, [], 0, header
        for kind, crc, offset, size in struct.iter_unpack("<IIQQ", data[64:64 + 24 * count]):
            need(kind > last_kind and offset == end and size > 0, "section table")
            need(kind > 17 or self.layout == "array", "section for this layout")
            last_kind, end = kind, offset + (size + 63) // 64 * 64
            sums.append((kind, crc, offset, end))
            if kind in KINDS:
                self.sections[KINDS[kind]] = memoryview(data)[offset:offset + size]
        need(end + 8 == len(data), "end of the sections")
        # Rules 6 to 8. The sections of later versions are checked by those who read them.
        self._packed = {}
        if self.layout == "array":
            self._check_sections()
        need(data[end:] == data[16:20] + END, "trailer")
        for kind, crc, start, stop in sums:
            need(zlib.crc32(data[start:stop]) == crc, f"checksum of section {kind}")

    def _check_counts(self):
        need(self.layout and self.words < 2**31 - 1, "features or word count")
        if self.layout in ("names", "networks"):
            need(not any((self.states, self.slots, self.symbols, self.min_depth, self.max_depth)), "counts")
            return
        need(self.words < self.states < 2**31 - 1 and self.symbols < self.states + 4 * self.fold_rules, "counts")
        need(self.min_depth <= self.max_depth <= 65535 and self.max_depth < self.states, "depths")
        if self.layout == "array":
            need(self.states < self.slots < 2**31 and (self.wide or self.slots <= 2**21), "slot count")
        else:
            need(self.slots == 0, "slot count")

    def _check_sections(self):
        size = {name: len(self.sections.get(name, b"")) for name in KINDS.values()}  # 0 if absent
        words, slots = self.words, self.slots
        links = size["fail"] > 0
        for name, present, n, most in [
            ("ids", self.wide, slots, words),
            ("words", True, words, slots - 1),
            ("fail", links, slots, slots - 1),
            ("output", links, slots, slots - 1),
            ("depth", links, slots, self.max_depth),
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
            need(links and slots <= 32768, "table")
            need(size["table"] == (2 * slots) << self.symbols.bit_length(), "table")
        if size["filter"]:
            need(links and size["filter"] > 8, "filter")
            gram, stride, bits = self.sections["filter"][:3]
            need(1 <= gram <= 8 and 1 <= stride <= 8 and 1 <= bits <= 24, "filter")
            need(gram + stride - 1 <= self.min_depth and size["filter"] == 8 + 2**bits, "filter")

    def metadata(self):
        """The pairs of the section, as a dict of bytes."""
        rest, texts = bytes(self.sections.get("metadata", b"")), []
        need(len(rest) <= 65535, "metadata")
        while rest:
            end = 2 + int.from_bytes(rest[:2], "little")
            need(2 < end <= len(rest), "metadata")
            texts.append(rest[2:end])
            rest = rest[end:]
        need(len(texts) % 2 == 0, "metadata")
        return dict(zip(texts[::2], texts[1::2]))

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
