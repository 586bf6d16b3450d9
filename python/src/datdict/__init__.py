"""Dictionaries that are compiled once, open at once, and are shared by every process.

build compiles words into a file, and open maps one and returns a Dict, which looks words up,
completes them and finds them in texts and in columns of texts.
"""

from datdict._build import build, compile
from datdict._dict import Dict, open
from datdict._entry import Entry, Neighbor
from datdict._errors import (
    ChangedError,
    ClosedError,
    CorruptError,
    Error,
    ForkError,
    PatchError,
    TooLargeError,
    UnsupportedError,
    VersionError,
)
from datdict._native import Matches
from datdict._native import version as __version__
from datdict._patch import diff, patch
from datdict._reloader import Reloader
from datdict._wordlist import Wordlist

__all__ = [
    "ChangedError",
    "ClosedError",
    "CorruptError",
    "Dict",
    "Entry",
    "Error",
    "ForkError",
    "Matches",
    "Neighbor",
    "PatchError",
    "Reloader",
    "TooLargeError",
    "UnsupportedError",
    "VersionError",
    "Wordlist",
    "__version__",
    "build",
    "compile",
    "diff",
    "open",
    "patch",
]
