"""Characters and their symbols, from `pages` (FORMAT.md) or from `letters` (COMPACT.md)."""

from container import need
from parts import Parts


class Alphabet:
    def __init__(self, file):
        self.file, self.raw = file, file.binary or file.keys == "domain"
        self.encoding = "latin-1" if self.raw else "utf-8"
        if file.layout == "compact":
            parts = Parts(file, "letters", 3)
            chars, aliases, their = (list(parts.numbers(0x110000)) for _ in range(3))
            need(len(chars) == file.symbols and len(aliases) == len(their), "letters")
            need(all(c < 0x110000 for c in chars + aliases) and all(s <= file.symbols for s in their), "letters")
            self._chars = [0] + chars
            self._symbols = {c: s for s, c in enumerate(chars, 1)} | dict(zip(aliases, their))

    def symbol(self, c):
        """The symbol of a character. None stands for a byte that is not well-formed UTF-8."""
        if c is None:
            return 0
        if self.file.layout == "compact":
            return self._symbols.get(c, 0)
        high, low = divmod(c, 256)
        page = self.file.array("pages", 2, high) if 2 * high < len(self.file.sections["pages"]) else 0
        return self.file.array("symbols", 4, page * 256 + low)

    def char(self, s):
        need(1 <= s <= self.file.symbols, "symbol")
        c = self._chars[s] if self.file.layout == "compact" else self.file.array("chars", 4, s)
        need(c < (256 if self.raw else 0x110000) and not 0xD800 <= c <= 0xDFFF, "character")
        return c

    def characters(self, text):
        """Yield each character of text, with its start and its end."""
        at = 0
        for char in text.decode(self.encoding, "surrogateescape"):
            start, at = at, at + len(char.encode(self.encoding, "surrogateescape"))
            yield None if 0xDC80 <= ord(char) <= 0xDCFF else ord(char), start, at

    def spell(self, symbols):
        return "".join(chr(self.char(s)) for s in symbols).encode(self.encoding)
