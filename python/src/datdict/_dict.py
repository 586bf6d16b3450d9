"""An open dictionary. The queries that must be quickest are in the extension, which it inherits."""

from __future__ import annotations

import os

from datdict import _engine, _native
from datdict._columns import Columns
from datdict._entry import Entry, Neighbor
from datdict._errors import ClosedError, ForkError
from datdict._held import HeldFile

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any, Self, TypeVar, overload

    from datdict._entry import _Word
    from datdict._native import _Text

    _Default = TypeVar("_Default")

_ANY_CHECKSUM = -1
_NO_DESCRIPTOR = -1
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
class Dict(Columns):
    """An open dictionary, as datdict.open or datdict.compile returns it.

    Any number of threads may use it at once, and so may forked children. It pickles as its path
    and checksum, or as its bytes if it has no file. A word or a text is a str or a bytes-like object.
    """

    __module__ = "datdict"
    __slots__ = ("__weakref__", "_checksum", "_closed", "_data", "_file", "_max_size", "_path")
    _path: str
    _checksum: int
    _max_size: int
    _closed: bool
    _file: HeldFile | None
    _data: bytes | None  # if it was compiled in memory

    def __init__(self) -> None:
        raise TypeError("get a Dict from datdict.open or datdict.compile")

    @classmethod
    def _unopened(cls, path: str, checksum: int, max_size: int) -> Self:
        """Return a dictionary that opens at its first query.

        Pickles name this method. If unpickling could fail, a multiprocessing.Pool would lose the
        task and wait for ever.
        """
        self = cls.__new__(cls)
        self._path, self._checksum, self._max_size = path, checksum, max_size
        self._closed, self._file, self._data = False, None, None
        return self

    @classmethod
    def _in_memory(cls, data: bytes, checksum: int) -> Self:
        """Return a dictionary that opens some bytes at its first query. Pickles name this method."""
        self = cls._unopened("", checksum, 0)
        self._data = data
        return self

    def _open(self, name: str, verify: bool = False) -> None:
        _engine.load()
        if self._data is not None:
            self._create("openBytes", (self._data,))
        else:
            file = self._file
            if file is None or file.descriptor() is None:
                file = HeldFile(name, self._path) if os.path.isfile(name) else None
            descriptor = file.descriptor() if file else None
            numbers = (bool(verify), self._max_size, self._checksum, _NO_DESCRIPTOR if descriptor is None else descriptor)
            self._create("open", (os.fsencode(name),), numbers)
            self._file = file
        self._checksum = self._ask("checksum", ())

    def _revive(self) -> None:
        """Open the file in a process that inherited the dictionary, or was sent it."""
        if not self._closed:
            if self._file is None and os.path.exists(self._path) and not os.path.isfile(self._path):
                raise ForkError(f"{self._path} is no regular file, so a worker cannot read it again; save the dictionary to one")
            self._open(self._path)
        if self._closed:  # perhaps by another thread, meanwhile
            self.close()
        self._check_open()

    def _check_open(self) -> None:
        if self._closed:
            raise ClosedError(f"{self._path}{': ' * bool(self._path)}dictionary is closed")

    def _as_list(self) -> tuple[bytes, ...]:
        """Return the texts by which a build reads the dictionary: a name, options, perhaps the bytes, and the path."""
        self._check_open()
        if not self._is_live():
            self._revive()
        if self._data is None and self._file is None:
            raise ValueError(f"{self._path} is no regular file, so a build cannot read it again; save the dictionary to one")
        return (
            os.fsencode(self._file.name() if self._file else "the dictionary"),
            b"{}",
            self._data or b"",
            os.fsencode(self._path),
        )

    def __reduce__(self) -> tuple[Callable[..., Dict], tuple[object, ...]]:
        self._check_open()
        if self._data is not None:
            return Dict._in_memory, (self._data, self._checksum)
        return Dict._unopened, (self._path, self._checksum, self._max_size)

    def __repr__(self) -> str:
        return f"<{'closed ' * self._closed}datdict.Dict {repr(self._path) if self._path else 'in memory'}>"

    @property
    def path(self) -> str:
        """The absolute path from which it was opened, or "" if it was compiled in memory."""
        return self._path

    @property
    def checksum(self) -> int:
        """The checksum of the file's content, as datq info prints it."""
        return self._checksum

    @property
    def meta(self) -> dict[str, str]:
        """The metadata that was stored in the file."""
        meta: dict[str, str] = self.info["meta"]
        return meta

    @property
    def info(self) -> dict[str, Any]:
        """What the dictionary holds and how it was built. Options have the names that build gives them."""
        info: dict[str, Any] = self._ask("info", ())
        return info

    def digest(self) -> str:
        """Return a SHA-256 of the content, which is the same for every layout, release and machine."""
        digest: str = self._work("digest", ())
        return digest

    def close(self) -> None:
        """Let go of the file. A query that is running gives its right answer or raises ClosedError."""
        self._closed, self._data = True, None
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
            yield from self._ask("words", (), (start, _PAGE))

    def get(self, word: _Text, default: _Default | None = None) -> Entry | _Default | None:
        """Return the entry of a word, or the most specific rule that covers it, or else default."""
        return self._get(word) or default

    def prefixes(self, text: _Text) -> list[Entry]:
        """Return the entries that a text starts with, shortest first, or the rules that cover it."""
        return list(self._ask("prefixes", (text,)))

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
        return list(call("complete", (prefix,), (most, top is not None)))

    def fuzzy(self, word: _Text, *, distance: int = 1, swaps: bool = False, limit: int | None = None) -> list[Neighbor]:
        """Return the entries within distance edits of a word: nearest first, then heaviest, then by ID.

        The distance is at most 3. An edit inserts, deletes or substitutes a character, or with swaps
        exchanges two neighbours.
        """
        return list(map(Neighbor._make, self._work("fuzzy", (word,), (_least(limit=limit), distance, bool(swaps)))))

    def match(self, expression: _Text, *, limit: int | None = None) -> list[Entry]:
        """Return the entries whose whole word matches a regular expression in RE2's syntax, in ID order."""
        return list(self._work("match", (expression,), (_least(limit=limit),)))

    def _replace_by(self, text: _Text, function: Callable[[_Word, Entry], _Text], options: dict[str, Any]) -> _Word:
        """Do what replace does with a function. The engine never calls Python, so it goes through the text twice."""
        is_str = isinstance(text, str)
        data = self._ask("copy", (text,))  # which the function cannot change
        stretches = self._ask("stretches", (data,), **options)
        new = [function(matched.decode("utf-8", "surrogatepass") if is_str else matched, entry) for matched, entry in stretches]
        result = self._ask("replaceEach", (data, *new), **options)
        return result.decode("utf-8", "surrogatepass") if is_str else result


def _least(**limits: int | None) -> int:
    """Return the least of the limits that are given."""
    least = _UNLIMITED
    for name, limit in limits.items():
        if limit is not None:
            if limit < 0:
                raise ValueError(f"{name} cannot be negative")
            least = limit if least == _UNLIMITED else min(least, limit)
    return least
