"""The automaton of COMPACT.md."""

from bisect import bisect_right
from collections import namedtuple

from container import need
from parts import Parts

LAST, WORD, NESTED, SHARED = 1, 2, 4, 8
DIRECTORY, TABLE = 0, 1

State = namedtuple("State", "at word low high")  # A leaf is at None.


def is_head(token):
    group, flags = divmod(token, 16)
    return token in (DIRECTORY, TABLE) or 1 <= group <= 151 and flags & ~LAST and not (flags & NESTED and flags & SHARED)


def read_code(numbers, possible):
    """The token of each length and codeword."""
    code, following, before = {}, 0, 0
    for number in numbers:
        length, token = divmod(number, 4096)
        need(number > before and 1 <= length <= 12 and following < 4096 and possible(token), "code")
        code[length, following >> 12 - length] = token
        following, before = following + 2**(12 - length), number
    return code


class Stream:
    """A position in a stream of bits."""

    def __init__(self, bits, at):
        self.bits, self.at = bits, at

    def take(self, width):
        self.at += width
        return self.bits.field(self.at - width, width)

    def token(self, code):
        ahead, codeword = self.bits.field(self.at, 12), 0
        for length in range(1, 13):
            codeword = 2 * codeword + (ahead >> length - 1) % 2
            if (length, codeword) in code:
                break
        need((length, codeword) in code, "codeword")
        self.at += length
        return code[length, codeword]

    def tail(self, code):
        """The count and the number of an arc."""
        c, n = divmod(self.token(code), 64)
        return 2**c + self.take(c), 2**n + self.take(n)


class Compact:
    def __init__(self, file, alphabet):
        self.file, self.alphabet = file, alphabet
        parts = Parts(file, "automaton", 7)
        shape = parts.numbers(2)
        self.char_bits, self.start_bits = shape[0], shape[1]
        need(self.char_bits <= 21 and self.start_bits <= 48, "shape")
        self.head_code = read_code(parts.numbers(4096), is_head)
        self.nested_code = read_code(parts.numbers(4096), lambda token: token // 64 <= 30 and token % 64 <= 47)
        self.shared_code = read_code(parts.numbers(4096), lambda token: token // 64 <= 30 and token % 64 <= 47)
        self.last_code = read_code(parts.numbers(4096), lambda token: token <= 47)
        self.starts, self.bits = parts.bits(), parts.bits()
        need(self._start(0) == 0, "place 0")
        self.root = State(0 if file.words else None, 0, 0, file.words)

    def _start(self, place):
        return self.starts.field(place * self.start_bits, self.start_bits)

    def _table(self, stream, first, high):
        arcs, symbol_bits, count_bits, number_bits = stream.take(6) + 1, stream.take(4), stream.take(5), stream.take(5)
        symbols = [stream.take(symbol_bits) for _ in range(arcs)]
        rows = [[stream.take(width) for width in (count_bits, 1, 1, number_bits)] for _ in range(arcs)]
        highs = [first + row[0] for row in rows[1:]] + [high]
        for symbol, (count, word, nested, number), high in zip(symbols, rows, highs):
            at = stream.at + number if nested else self._start(number) if number else None
            yield symbol, State(at, word, first + count, high)

    def _directory(self, stream, char, rank):
        """Move to the last entry that is not past a character or a rank, and return its count."""
        count_bits, offset_bits = stream.take(5), stream.take(6)
        entries, row = stream.take(self.file.symbols.bit_length()), count_bits + offset_bits
        chars, rows = stream.at, stream.at + entries * self.char_bits
        stream.at, field = rows + entries * row, self.bits.field
        if char is not None:
            i = bisect_right(range(entries), char, key=lambda i: field(chars + i * self.char_bits, self.char_bits))
        else:
            i = bisect_right(range(entries), rank, key=lambda i: field(rows + i * row, count_bits))
        if i == 0:
            return 0
        stream.at += field(rows + (i - 1) * row + count_bits, offset_bits)
        return field(rows + (i - 1) * row, count_bits)

    def _run(self, stream, low, high):
        for _ in range(32):
            group, flags = divmod(stream.token(self.head_code), 16)
            extra = max(group // 8, 1) - 1
            symbol = (group - 8 * extra) * 2**extra + stream.take(extra)
            word, count, at = flags // WORD % 2, 0, None
            if flags & SHARED:
                count, place = stream.tail(self.last_code if flags & LAST else self.shared_code)
                at = self._start(place)
            elif flags & NESTED:
                count, size = (0, 0) if flags & LAST else stream.tail(self.nested_code)
                at, stream.at = stream.at, stream.at + size
            yield symbol, State(at, word, low, high if flags & LAST else low + word + count)
            if flags & LAST:
                return
            low += word + count

    def _near(self, s, char=None, i=None):
        """Yield some arcs of s: among them the one for a character, or toward an ID."""
        if s.at is None:
            return
        stream, first = Stream(self.bits, s.at), s.low + s.word
        token = stream.token(self.head_code)
        if token == TABLE:
            arcs = self._table(stream, first, s.high)
        elif token == DIRECTORY:
            count = self._directory(stream, char, None if i is None else i - first)
            arcs = self._run(stream, first + count, s.high)
        else:
            arcs = self._run(Stream(self.bits, s.at), first, s.high)
        for symbol, target in arcs:
            need(symbol != 0 and first <= target.low < target.high <= s.high, "arc")
            yield symbol, target

    def child(self, s, c):
        if c == 0:
            return None
        return next((target for symbol, target in self._near(s, char=self.alphabet.char(c)) if symbol == c), None)

    def word_id(self, s):
        return s.low if s.word else None

    def ids(self, s):
        return range(s.low, s.high)

    def spell(self, i):
        """The symbols of word i."""
        s, symbols = self.root, []
        while self.word_id(s) != i:
            arc = next((arc for arc in self._near(s, i=i) if arc[1].low <= i < arc[1].high), None)
            need(arc and len(symbols) < self.file.max_depth, "way to an ID")
            symbols.append(arc[0])
            s = arc[1]
        return symbols

    def occurrences(self, symbols):
        """Yield the index of the first and of the last symbol of each word among symbols, and its ID."""
        walks = []
        for last, c in enumerate(symbols):
            steps = ((first, self.child(s, c)) for first, s in walks + [(last, self.root)])
            walks = [(first, s) for first, s in steps if s and last - first < self.file.max_depth]
            yield from ((first, last, s.low) for first, s in walks if s.word)
