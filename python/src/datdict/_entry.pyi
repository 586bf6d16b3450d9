from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

# It is bytes in a binary dictionary, which the users of all others should not have to rule out.
_Word: TypeAlias = str | Any

class Entry(NamedTuple):
    word: _Word
    id: int = -1
    weight: int = 0
    values: Sequence[_Word] = ()

class Neighbor(NamedTuple):
    word: _Word
    id: int
    weight: int
    values: Sequence[_Word]
    distance: int
