"""Compiling a dictionary."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

from datdict._dict import Dict
from datdict._entry import Entry, Neighbor
from datdict._job import Job, to_json
from datdict._wordlist import Wordlist

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from typing import Literal, TypedDict, TypeVar, Unpack

    from datdict._job import _Path

    _Item = TypeVar("_Item")
    _Word = str | bytes
    _Values = _Word | Iterable[_Word] | None
    _Words = Iterable[_Word] | Wordlist | Dict
    _Entries = Iterable[_Word | Entry | Neighbor] | Wordlist | Dict | Mapping[str, _Values] | Mapping[bytes, _Values]

    class _Options(TypedDict, total=False):
        keys: Literal["words", "domain", "ip"]
        fold: str | Iterable[str]
        fold_map: Mapping[str, str] | None
        ignore: str | Iterable[str]
        ignore_chars: str
        wildcards: bool
        exact_capitals: bool
        meta: Mapping[str, str] | None
        exclude: _Words
        only: _Words | None
        binary: bool
        compact: bool
        no_scan: bool
        memory: int
        temp_dir: _Path | None
        jobs: int


# The engine takes this many entries at once, which trades calls against memory.
_BATCH = 4096
_FOR_FILES = "to read a file, give datdict.Wordlist(path)"
_KEYS = ("words", "domain", "ip")  # in the order of the builder's constants
_FOLDS = ("case", "width", "unicode", "accents", "space", "punct")
_IGNORES = ("space", "punct", "symbol", "digit")
_FLAGS = {"wildcards": "Wildcards", "exact_capitals": "ExactCapitals", "binary": "Binary"}
_OTHERS = (
    "keys",
    "fold",
    "fold_map",
    "ignore",
    "ignore_chars",
    "meta",
    "exclude",
    "only",
    "compact",
    "no_scan",
    "memory",
    "temp_dir",
    "jobs",
)


def build(path: _Path, entries: _Entries, *, force: bool = False, **options: Unpack[_Options]) -> int:
    """Compile a dictionary, and return how many words it has.

    The entries are any iterable of words or Entry objects, a mapping from each word to its value
    or values, a Wordlist, or a Dict, which also lends the options that are not given. They are
    streamed, and may come in any order. Whatever stops the build, the path holds the old file or
    the new one, whole. A file there that is no dictionary is replaced only with force. A path that
    ends in .zst is compressed.

    The options are datc's flags:

    keys: "words", or rules for "domain" names or "ip" addresses.
    fold: what queries disregard, of case, width, unicode, accents, space and punct.
    fold_map: what some characters become, each 1 to 8 others.
    ignore: what to drop from words and texts, of space, punct, symbol and digit.
    ignore_chars: more characters to drop.
    wildcards: in a text, words match whole, except on a side that has a star.
    exact_capitals: under fold="case", a word listed only in capitals matches only in capitals.
    meta: keys and values to store in the file, such as its source and licence.
    exclude, only: the words to leave out, and the only ones to keep; each may be a Wordlist or a Dict.
    binary: words are raw bytes, not UTF-8.
    compact: write a file about a tenth as large, which is slower to query.
    no_scan: leave out what only text queries need.
    memory: the bytes to build in, 256 MiB if 0. The rest goes to temp_dir, or beside the path.
    jobs: how many cores sort, all if 0.
    """
    return _compile(os.fsencode(path), entries, force, options)[0]


def compile(entries: _Entries, **options: Unpack[_Options]) -> Dict:
    """Compile a dictionary in memory, and return it open. The entries and options are those of build."""
    d = Dict._in_memory(_compile(None, entries, False, options)[1], -1)
    d._revive()
    return d


def _compile(path: bytes | None, entries: _Entries, force: bool, options: _Options) -> tuple[int, bytes]:
    """Return the number of words, and with no path the dictionary's bytes."""
    given = _for_builder(options) | {"Compress": (path or b"").lower().endswith(b".zst")}
    if isinstance(entries, Mapping):
        entries = (Entry(word, values=values) for word, values in entries.items())  # type: ignore[arg-type]
    source = entries._as_list() if isinstance(entries, (Wordlist, Dict)) else ()
    only = options.get("only")

    with Job(stacklevel=4) as job:
        texts = (path or b"", os.fsencode(options.get("temp_dir") or ""), to_json(given), *source)
        job.step("build", texts, (bool(force), path is None))
        if isinstance(entries, (Wordlist, Dict)):
            job.step("read", ())
        else:
            for batch in _batches("entries", entries):
                job._work("add", *_flatten(batch))
        for name, operation, words in (("exclude", "exclude", options.get("exclude", ())), ("only", "keep", only)):
            if isinstance(words, (Wordlist, Dict)):
                job.step("read", words._as_list(), (operation == "keep",))
            elif words is not None:
                for some in _batches(name, words):
                    job._work(operation, some)
        job._ask("finish", ())
        return job.wait()


def _for_builder(options: _Options) -> dict[str, object]:
    """Return the builder's options. Those that a compiled source may lend are left out unless they are given."""
    import operator

    for name in options.keys() - {*_FLAGS, *_OTHERS}:
        raise TypeError(f"unexpected keyword argument {name!r}; help(datdict.build) lists the options")
    given: dict[str, object] = {
        **{theirs: True for ours, theirs in _FLAGS.items() if options.get(ours)},
        "Meta": {_str("meta", key): _str("meta", value) for key, value in dict(options.get("meta") or {}).items()},
        "Only": options.get("only") is not None,
        "Compact": bool(options.get("compact")),
        "NoScan": bool(options.get("no_scan")),
        "Memory": operator.index(options.get("memory", 0)),
        "Jobs": operator.index(options.get("jobs", 0)),
    }
    if "keys" in options:
        if options["keys"] not in _KEYS:
            raise ValueError(f"keys must be one of {', '.join(_KEYS)}, not {options['keys']!r}")
        given["Keys"] = _KEYS.index(options["keys"])
    if "fold" in options:
        given |= _chosen("fold", options["fold"], _FOLDS)
    if "ignore" in options:
        given |= _chosen("ignore", options["ignore"], _IGNORES)
    if (fold_map := options.get("fold_map")) is not None:
        given["FoldMap"] = {ord(char): _str("fold_map", to) for char, to in dict(fold_map).items()}
    if "ignore_chars" in options:
        given["IgnoreChars"] = _str("ignore_chars", options["ignore_chars"])
    return given


def _chosen(option: str, given: str | Iterable[str], choices: tuple[str, ...]) -> dict[str, bool]:
    """Return the builder's options for a list of names. A str has commas between them."""
    names = [name.strip() for name in given.split(",") if name] if isinstance(given, str) else list(given)
    for name in names:
        if name not in choices:
            raise ValueError(f"{option} takes any of {', '.join(choices)}, not {name!r}")
    return {option.title() + name.title(): name in names for name in choices}


def _str(option: str, given: object) -> str:
    if not isinstance(given, str):
        raise TypeError(f"{option} needs str, not {given!r}")
    return given


def _batches(argument: str, items: Iterable[_Item]) -> Iterator[tuple[_Item, ...]]:
    if isinstance(items, (str, bytes, os.PathLike)):
        raise TypeError(f"{argument} must be an iterable of words, not one {type(items).__name__}; {_FOR_FILES}")
    if hasattr(items, "readline"):
        raise TypeError(f"{argument} is a file, whose lines would keep their ends; {_FOR_FILES}")
    iterator = iter(items)
    batch = tuple(islice(iterator, _BATCH))
    if len(batch) > 1 and all(isinstance(word, (str, bytes)) and word[-1:] in ("\n", b"\n") for word in batch[:-1]):
        import warnings

        warnings.warn(f"the words of {argument} end in a line break, which is kept; {_FOR_FILES}", stacklevel=4)
    while batch:
        yield batch
        batch = tuple(islice(iterator, _BATCH))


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
