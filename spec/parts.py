"""The encodings of PACKED.md: parts, streams of bits and arrays of numbers."""

from container import need


class Bits:
    def __init__(self, data):
        self.data = data

    def field(self, at, width):
        chunk = self.data[at // 8:(at + width + 7) // 8]
        return (int.from_bytes(chunk, "little") >> at % 8) % 2**width


class Numbers:
    def __init__(self, data, most, what):
        self.field, self.what = Bits(data).field, what
        self.count, self.least = self.field(0, 64), self.field(64, 64)
        self.start_bits, self.base_bits = self.field(128, 8), self.field(136, 8)
        need(self.count <= most and 1 <= self.start_bits <= 48 and self.base_bits <= 64, what)
        self.row = self.start_bits + self.base_bits
        groups = (self.count + 15) // 16
        self.data = 144 + groups * self.row + self.start_bits
        need(len(data) == (self.data + 16 * self._start(groups) + 7) // 8 + 8, what)

    def _start(self, group):
        return self.field(144 + group * self.row, self.start_bits)

    def __len__(self):
        return self.count

    def __iter__(self):
        return (self[i] for i in range(self.count))

    def __getitem__(self, i):
        need(0 <= i < self.count, f"index in {self.what}")
        group, place = divmod(i, 16)
        start = self._start(group)
        width = self._start(group + 1) - start
        need(0 <= width <= 64, f"width in {self.what}")
        base = self.field(144 + group * self.row + self.start_bits, self.base_bits)
        return (self.least + base + self.field(self.data + 16 * start + place * width, width)) % 2**64

    def span(self, i, limit):
        """The range that an array of ends gives i, within so many items."""
        start, end = self[i - 1] if i else 0, self[i]
        need(start <= end <= limit, f"end in {self.what}")
        return range(start, end)


class Parts:
    """A section's parts, to be taken in order."""

    def __init__(self, file, name, count):
        self.name, self.rest = name, []
        section = file.sections.get(name, b"")
        for _ in range(count):
            end = 8 + int.from_bytes(section[:8], "little")
            need(end <= len(section), f"part of {name}")
            self.rest.append(section[8:end])
            section = section[end:]
        need(len(section) == 0, f"end of {name}")

    def bytes(self):
        return self.rest.pop(0)

    def bits(self):
        part = self.bytes()
        need(part[-8:] == bytes(8), f"padding in {self.name}")
        return Bits(part)

    def numbers(self, most):
        return Numbers(self.bytes(), most, self.name)
