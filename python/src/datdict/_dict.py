"""An open dictionary. The queries that must be quickest are in the extension, which it inherits."""

from __future__ import annotations

import os

from datdict import _engine, _native
from datdict._entry import Entry, Neighbor
from datdict._errors import ClosedError, ForkError
from datdict._held import HeldFile

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Self, TypeVar, overload

    from datdict._entry import _Word
    from datdict._native import _Mode, _Text

    _Default = TypeVar("_Default")

_ANY_CHECKSUM = -1
_UNLIMITED = -1
# A query for up to this many entries keeps the GIL, and iteration takes this many at a time.
_PAGE = 256


def open(path: str | bytes | os.PathLike[str] | os.PathLike[bytes], *, verify: bool = False, max_size: int = 0) -> Dict:
    """Map the dictionary at a path, in constant time. A compressed one is unpacked into memory.

    Opening checks only the header; verify checks every byte. max_size is the most bytes that
    a dictionary may take if it must be held in memory, and 0 means 4 GiB.
    """
    name = os.fsdecode(path)
    # Unlike abspath, this keeps the meaning of ".." after a symbolic link.
    d = Dict._unopened(name if os.path.isabs(name) else os.path.join(os.getcwd(), name), _ANY_CHECKSUM, max_size)
    d._open(name, verify)
    return d


@_native.specialize
class Dict(_native.Queries):
    """An open dictionary, as datdict.open returns it.

    Any number of threads may use it at once, and so may forked children. It pickles as its path
    and checksum. A word or a text is a str or a bytes-like object.
    """

    __module__ = "datdict"
    __slots__ = ("__weakref__", "_checksum", "_closed", "_file", "_max_size", "_path")
    _path: str
    _checksum: int
    _max_size: int
    _closed: bool
    _file: HeldFile | None

    def __init__(self) -> None:
        raise TypeError("get a Dict from datdict.open")

    @classmethod
    def _unopened(cls, path: str, checksum: int, max_size: int) -> Self:
        """Return a dictionary that opens at its first query.

        Pickles name this method. If unpickling could fail, a multiprocessing.Pool would lose the
        task and wait for ever.
        """
        self = cls.__new__(cls)
        self._path, self._checksum, self._max_size = path, checksum, max_size
        self._closed, self._file = False, None
        return self

    def _open(self, name: str, verify: bool = False) -> None:
        _engine.load()
        self._create("open", (os.fsencode(name),), (bool(verify), self._max_size, self._checksum))
        self._checksum = self._ask("checksum", ())
        if self._file is None and os.path.isfile(name):
            self._file = HeldFile(name, self._path)

    def _revive(self) -> None:
        """Open the file in a process that inherited the dictionary, or was sent it."""
        if not self._closed:
            name = self._file.name() if self._file else self._path
            if os.path.exists(name) and not os.path.isfile(name):
                raise ForkError(f"{name} is no regular file, so a worker cannot read it again; save the dictionary to one")
            self._open(name)
        if self._closed:  # perhaps by another thread, meanwhile
            self.close()
            raise ClosedError(f"{self._path}: dictionary is closed")

    def __reduce__(self) -> tuple[Callable[[str, int, int], Dict], tuple[str, int, int]]:
        if self._closed:
            raise ClosedError(f"{self._path}: dictionary is closed")
        return Dict._unopened, (self._path, self._checksum, self._max_size)

    def __repr__(self) -> str:
        return f"<{'closed ' * self._closed}datdict.Dict {self._path!r}>"

    @property
    def path(self) -> str:
        """The absolute path from which it was opened."""
        return self._path

    @property
    def checksum(self) -> int:
        """The checksum of the file's content, as datq info prints it."""
        return self._checksum

    @property
    def meta(self) -> dict[str, str]:
        """The metadata that was stored in the file."""
        return dict(sorted(self._ask("meta", ())))

    def close(self) -> None:
        """Let go of the file. A query that is running gives its right answer or raises ClosedError."""
        self._closed = True
        if self._file:
            self._file.close()
        if self._is_live():
            self._ask("close", ())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def verify(self) -> None:
        """Check every byte and the whole structure, and raise CorruptError at any damage."""
        self._work("verify", ())

    def __len__(self) -> int:
        size: int = self._ask("len", ())
        return size

    def __iter__(self) -> Iterator[_Word]:
        """Yield the words in the order of their IDs, which is that of their folded bytes."""
        for start in range(0, len(self), _PAGE):
            for row in self._ask("entries", (), (start, _PAGE)):
                yield row[0]

    def __getitem__(self, word: _Text) -> Entry:
        """Return the entry of a word, or the most specific rule that covers it, or raise KeyError."""
        row = self._ask("get", (word,))
        if row is None:
            raise KeyError(word)
        return Entry._make(row)

    def get(self, word: _Text, default: _Default | None = None) -> Entry | _Default | None:
        """Return self[word], or default if there is none."""
        row = self._ask("get", (word,))
        return default if row is None else Entry._make(row)

    def entry(self, id: int) -> Entry:
        """Return the entry with an ID, or raise IndexError."""
        for row in self._ask("entries", (), (id, 1)):
            return Entry._make(row)
        raise IndexError(f"no word has ID {id}; the dictionary has {len(self)} words, numbered from 0")

    def prefixes(self, text: _Text) -> list[Entry]:
        """Return the entries that a text starts with, shortest first, or the rules that cover it."""
        return list(map(Entry._make, self._ask("prefixes", (text,))))

    if TYPE_CHECKING:

        @overload
        def complete(self, prefix: _Text, *, top: int | None = None, limit: int | None = None) -> list[Entry]: ...
        @overload
        def complete(
            self, prefix: _Text, *, distance: int, top: int | None = None, limit: int | None = None
        ) -> list[Neighbor]: ...

    def complete(
        self, prefix: _Text, *, top: int | None = None, distance: int | None = None, limit: int | None = None
    ) -> list[Entry] | list[Neighbor]:
        """Return the entries that start with a prefix, in ID order, or the top heaviest.

        A distance, of at most 2, forgives that many edits in the prefix, and a swap is one. The
        results are then Neighbors: nearest first, then heaviest, then by ID.
        """
        most = _least(top=top, limit=limit)
        if distance is not None:
            return list(map(Neighbor._make, self._work("completeFuzzy", (prefix,), (most, distance))))
        call = self._ask if 0 <= most <= _PAGE else self._work
        return list(map(Entry._make, call("complete", (prefix,), (most, top is not None))))

    def fuzzy(self, word: _Text, *, distance: int = 1, swaps: bool = False, limit: int | None = None) -> list[Neighbor]:
        """Return the entries within distance edits of a word: nearest first, then heaviest, then by ID.

        The distance is at most 3. An edit inserts, deletes or substitutes a character, or with swaps
        exchanges two neighbours.
        """
        return list(map(Neighbor._make, self._work("fuzzy", (word,), (_least(limit=limit), distance, bool(swaps)))))

    def match(self, expression: _Text, *, limit: int | None = None) -> list[Entry]:
        """Return the entries whose whole word matches a regular expression in RE2's syntax, in ID order."""
        return list(map(Entry._make, self._work("match", (expression,), (_least(limit=limit),))))

    def count(self, text: _Text, /, *, mode: _Mode = "all", words: bool = False, allow: Dict | None = None) -> dict[_Word, int]:
        """Return how often scan would find each word that occurs, most frequent first."""
        return dict(self._ask("count", (text,), mode=mode, words=words, allow=allow))

    def replace(
        self,
        text: _Text,
        /,
        replacement: _Text | None = None,
        *,
        mask: _Text | None = None,
        mode: _Mode = "longest",
        words: bool = False,
        allow: Dict | None = None,
    ) -> _Word:
        """Return a text with each longest match replaced, as str for a str and otherwise as bytes.

        A match gives way to the replacement, or each of its characters to the mask, or else to its
        word's first value. Mode "all" replaces matches that overlap as one. words and
        allow are as in scan.
        """
        if mask is not None and replacement is not None:
            raise ValueError("give a replacement or a mask, not both")
        if mask is not None and len(mask) == 0:
            raise ValueError("the mask is empty; to remove the matches, give '' as the replacement")
        given = replacement if mask is None else mask
        texts = (text,) if given is None else (text, given)
        result = self._ask("replace", texts, (mask is not None,), mode=mode, words=words, allow=allow)
        return result.decode("utf-8", "surrogatepass") if isinstance(text, str) else result


def _least(**limits: int | None) -> int:
    """Return the least of the limits that are given."""
    least = _UNLIMITED
    for name, limit in limits.items():
        if limit is not None:
            if limit < 0:
                raise ValueError(f"{name} cannot be negative")
            least = limit if least == _UNLIMITED else min(least, limit)
    return least
