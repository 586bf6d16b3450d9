"""Text to symbols by the rules of FOLDING.md."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cache

from container import need
from parts import Parts

EXPANDS, ATTACHES, TRANSPARENT, DROPPED = 1, 2, 3, 4
MAX_RUN = 64


@dataclass
class Unit:
    char: int
    combining: int
    first: int
    last: int


@dataclass
class Piece:
    symbol: int
    start: int
    end: int
    tied: bool = False


def list_table(parts):
    """A function from a key to its list, or to None, and the number of keys."""
    keys, ends, items = parts.numbers(2**21), parts.numbers(2**21), parts.numbers(18 * 2**21)
    need(len(keys) == len(ends), "list table")

    @cache
    def find(key):
        i = bisect_left(keys, key)
        if i == len(keys) or keys[i] != key:
            return None
        span = ends.span(i, len(items))
        need(len(span) <= 18, "list")
        return [items[at] for at in span]

    return find, len(keys)


class Folding:
    def __init__(self, file, alphabet):
        self.alphabet, self.symbol = alphabet, alphabet.symbol
        parts = Parts(file, "folding", 12)
        head = parts.numbers(2)
        self.switches, space = head[0], head[1]
        need(file.symbols >= 4 and (space == 0 or 5 <= space <= file.symbols), "folding")
        self.space = space or None
        self.ignore_chars, self.map = bytes(parts.bytes()), bytes(parts.bytes())
        self.decompositions, self.normalizes = list_table(parts)
        self.compositions, _ = list_table(parts)
        self.outputs, _ = list_table(parts)

    def _segments(self, text):
        chars, at = list(self.alphabet.characters(text)), 0
        while at < len(chars):
            c, end = chars[at][0], at + 1
            if c not in (None, 0x0A, 0x0D) and self.symbol(c) != TRANSPARENT:
                for i in range(at + 1, min(at + 1 + MAX_RUN, len(chars))):
                    role = self.symbol(chars[i][0])
                    if role == ATTACHES:
                        end = i + 1
                    elif role != TRANSPARENT:
                        break
            yield chars[at:end]
            at = end

    def _compose(self, a, b):
        if not self.normalizes:
            return None
        if 0x1100 <= a <= 0x1112 and 0x1161 <= b <= 0x1175:
            return 0xAC00 + ((a - 0x1100) * 21 + b - 0x1161) * 28
        if 0xAC00 <= a <= 0xD7A3 and (a - 0xAC00) % 28 == 0 and 0x11A8 <= b <= 0x11C2:
            return a + b - 0x11A7
        both = self.compositions(a * 2**21 + b)
        return both[0] if both else None

    def _normalize(self, sources):
        units = []
        for i, source in enumerate(sources):
            items = self.decompositions(source)
            for item in [source] if items is None else items:
                unit, at = Unit(item % 2**21, item // 2**21, i, i), len(units)
                while at > 0 and units[at - 1].combining > unit.combining > 0:
                    at -= 1
                units.insert(at, unit)
        kept, starter = [], None
        for unit in units:
            if starter and (starter is kept[-1] or kept[-1].combining < unit.combining):
                both = self._compose(starter.char, unit.char)
                if both is not None:
                    starter.char, starter.last = both, max(starter.last, unit.last)
                    continue
            kept.append(unit)
            if unit.combining == 0:
                starter = unit
        return kept

    def _output(self, c):
        symbol = self.symbol(c)
        if symbol in (EXPANDS, ATTACHES):
            listed = self.outputs(c)
            return [0] if listed is None else listed
        return [] if symbol in (TRANSPARENT, DROPPED) else [symbol]

    def _fold(self, segment):
        """The pieces of a segment, and how many of its sources are silent."""
        sources = [c for c, _, _ in segment]
        if len(sources) == 1 and self.symbol(sources[0]) not in (EXPANDS, ATTACHES):
            units = [Unit(sources[0], 0, 0, 0)]
        else:
            units = self._normalize(sources)
        found = [(symbol, unit) for unit in units for symbol in self._output(unit.char)][:2000]
        pieces, counted = [], 0
        for i, (_, unit) in enumerate(found):
            counted = max(counted, unit.last + 1)
            following = min((later.first for _, later in found[i + 1:]), default=len(sources))
            if following >= counted:
                while following > counted and self.symbol(sources[following - 1]) != ATTACHES:
                    following -= 1
                group = found[len(pieces):i + 1]
                start, end = segment[min(member.first for _, member in group)][1], segment[following - 1][2]
                pieces += [Piece(symbol, start, end, tied=True) for symbol, _ in group]
                pieces[-1].tied = False
        return pieces, len(sources) - counted

    def symbols(self, text):
        """The symbols that a lookup sees."""
        symbols = [piece.symbol for segment in self._segments(text) for piece in self._fold(segment)[0]]
        return [s for s, before in zip(symbols, [0] + symbols) if not s == before == self.space]

    def pieces(self, text):
        """The symbols that a scan sees, with their bytes."""
        emitted, run, after_space = [], 0, False
        for segment in self._segments(text):
            (pieces, silent), was_long = self._fold(segment), run > MAX_RUN
            for piece in pieces:
                if piece.symbol == self.space and after_space:
                    run += 1
                    if run <= MAX_RUN or piece.tied:
                        emitted[-1].end, emitted[-1].tied = piece.end, piece.tied
                else:
                    emitted.append(piece)
                    after_space = piece.symbol == self.space
                    run, was_long = int(after_space), False
            run += silent
            if run > MAX_RUN and not was_long:
                emitted.append(Piece(0, segment[-1][2], segment[-1][2]))
        return emitted
