"""Compiling a dictionary."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from datdict import _engine, _native
from datdict._entry import Entry, Neighbor
from datdict._errors import ForkError

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from typing import Literal, TypeVar

    _Item = TypeVar("_Item")
    _Word = str | bytes
    _Values = _Word | Iterable[_Word] | None
    _Entries = Iterable[_Word | Entry | Neighbor] | Mapping[str, _Values] | Mapping[bytes, _Values]
    _Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

# The engine takes this many entries at once, which trades calls against memory.
_BATCH = 4096
_KEYS = ("words", "domain", "ip")  # in the order of the builder's constants
_FOLDS = ("case", "width", "unicode", "accents", "space", "punct")
_IGNORES = ("space", "punct", "symbol", "digit")


class _Build(_native.Handle):
    def _revive(self) -> None:
        raise ForkError("a build cannot go on in a forked process; call datdict.build again there")


def build(
    path: _Path,
    entries: _Entries,
    *,
    keys: Literal["words", "domain", "ip"] = "words",
    fold: str | Iterable[str] = (),
    fold_map: Mapping[str, str] | None = None,
    ignore: str | Iterable[str] = (),
    ignore_chars: str = "",
    wildcards: bool = False,
    exact_capitals: bool = False,
    meta: Mapping[str, str] | None = None,
    exclude: Iterable[_Word] = (),
    only: Iterable[_Word] | None = None,
    binary: bool = False,
    compact: bool = False,
    no_scan: bool = False,
    memory: int = 0,
    temp_dir: _Path | None = None,
    jobs: int = 0,
) -> int:
    """Compile a dictionary, and return how many words it has.

    The entries are any iterable of words or Entry objects, or a mapping from each word to its
    value or values. They are streamed, and may come in any order. Whatever stops the build, the
    path holds the old file or the new one, whole. A path that ends in .zst is compressed.

    The options are datc's flags:

    keys: "words", or rules for "domain" names or "ip" addresses.
    fold: what queries disregard, of case, width, unicode, accents, space and punct.
    fold_map: what some characters become, each 1 to 8 others.
    ignore: what to drop from words and texts, of space, punct, symbol and digit.
    ignore_chars: more characters to drop.
    wildcards: in a text, words match whole, except on a side that has a star.
    exact_capitals: under fold="case", a word listed only in capitals matches only in capitals.
    meta: keys and values to store in the file, such as its source and licence.
    exclude, only: the words to leave out, and the only ones to keep.
    binary: words are raw bytes, not UTF-8.
    compact: write a file about a tenth as large, which is slower to query.
    no_scan: leave out what only text queries need.
    memory: the bytes to build in, 256 MiB if 0. The rest goes to temp_dir, or beside the path.
    jobs: how many cores sort, all if 0.
    """
    import json
    import operator
    import warnings

    if keys not in _KEYS:
        raise ValueError(f"keys must be one of {', '.join(_KEYS)}, not {keys!r}")
    name = os.fsencode(path)
    options = {
        "Keys": _KEYS.index(keys),
        **_chosen("fold", fold, _FOLDS),
        **_chosen("ignore", ignore, _IGNORES),
        "FoldMap": {ord(char): _str("fold_map", to) for char, to in dict(fold_map or {}).items()},
        "IgnoreChars": _str("ignore_chars", ignore_chars),
        "Wildcards": bool(wildcards),
        "ExactCapitals": bool(exact_capitals),
        "Meta": {_str("meta", key): _str("meta", value) for key, value in dict(meta or {}).items()},
        "Only": only is not None,
        "Binary": bool(binary),
        "Compact": bool(compact),
        "NoScan": bool(no_scan),
        "Compress": name.lower().endswith(b".zst"),
        "Memory": operator.index(memory),
        "Jobs": operator.index(jobs),
    }
    if isinstance(entries, Mapping):
        entries = (Entry(word, values=values) for word, values in entries.items())  # type: ignore[arg-type]

    _engine.load()
    job = _Build()
    # Strict encoding refuses a lone surrogate, which Go would take for U+FFFD.
    job._create("build", (name, os.fsencode(temp_dir or ""), json.dumps(options, ensure_ascii=False).encode()))
    try:
        for batch in _batches("entries", entries):
            job._work("add", *_flatten(batch))
        for words in _batches("exclude", exclude):
            job._work("exclude", words)
        for words in _batches("only", () if only is None else only):
            job._work("keep", words)
        job._ask("finish", ())
        while (result := job._work("wait", ())) is None:
            pass  # Python handles Ctrl-C here
    finally:
        if job._is_live():
            job._work("close", ())
    size: int = result[0]
    for message in result[1:]:
        warnings.warn(message, stacklevel=2)
    return size


def _chosen(option: str, given: str | Iterable[str], choices: tuple[str, ...]) -> dict[str, bool]:
    """Return the builder's options that a list of names turns on. A str has commas between them."""
    names = [name.strip() for name in given.split(",") if name] if isinstance(given, str) else list(given)
    for name in names:
        if name not in choices:
            raise ValueError(f"{option} takes any of {', '.join(choices)}, not {name!r}")
    return {option.title() + name.title(): True for name in names}


def _str(option: str, given: object) -> str:
    if not isinstance(given, str):
        raise TypeError(f"{option} needs str, not {given!r}")
    return given


def _batches(argument: str, items: Iterable[_Item]) -> Iterator[tuple[_Item, ...]]:
    if isinstance(items, (str, bytes, os.PathLike)):
        raise TypeError(f"{argument} must be an iterable of words, not one {type(items).__name__}; datc compiles files")
    iterator = iter(items)
    while batch := tuple(islice(iterator, _BATCH)):
        yield batch


def _flatten(entries: Iterable[_Word | Entry | Neighbor]) -> tuple[tuple[_Word, ...], tuple[int, ...]]:
    """Return the texts and the numbers that the engine's "add" takes."""
    texts: list[_Word] = []
    numbers: list[int] = []
    for entry in entries:
        if isinstance(entry, (str, bytes)):
            texts.append(entry)
            numbers += (0, 0)
        elif isinstance(entry, (Entry, Neighbor)):
            values = _values(entry.word, entry.values)
            texts += (entry.word, *values)
            numbers += (entry.weight, len(values))
        else:
            raise TypeError(f"an entry must be a str, bytes or a datdict.Entry, not {entry!r:.60}")
    return tuple(texts), tuple(numbers)


def _values(word: _Word, given: _Values) -> list[bytes]:
    if given is None:
        return []
    values = []
    for value in (given,) if isinstance(given, (str, bytes)) or not isinstance(given, Iterable) else given:
        if not isinstance(value, (str, bytes)):
            raise TypeError(
                f"a value of {word!r:.60} must be str or bytes, not {value!r:.60}; for a weight, give Entry(word, weight=...)"
            )
        # This undoes how a value that is not UTF-8 is read.
        values.append(value.encode("utf-8", "surrogateescape") if isinstance(value, str) else value)
    return values
