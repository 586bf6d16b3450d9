"""Dictionaries that are compiled once, open at once, and are shared by every process.

build compiles words into a file, and open maps one and returns a Dict, which looks words up,
completes them and finds them in texts.
"""

from datdict._build import build
from datdict._dict import Dict, open
from datdict._entry import Entry, Neighbor
from datdict._errors import (
    ChangedError,
    ClosedError,
    CorruptError,
    Error,
    ForkError,
    TooLargeError,
    UnsupportedError,
    VersionError,
)
from datdict._native import Matches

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
    "TooLargeError",
    "UnsupportedError",
    "VersionError",
    "build",
    "open",
]
