from collections.abc import Callable, Iterable, Iterator
from mmap import mmap
from typing import Any, Literal, SupportsIndex, TypeAlias, TypeVar, final, overload

from datdict._entry import Entry, _Word

_Bytes: TypeAlias = bytes | bytearray | memoryview | mmap
_Text: TypeAlias = str | _Bytes
_Mode: TypeAlias = Literal["all", "longest"]
_Match: TypeAlias = tuple[int, int, int]
_Q = TypeVar("_Q", bound=Queries)

version: str

def is_loaded() -> bool:
    """Tell whether this process has an engine of its own."""

def load(path: bytes, /) -> bool:
    """Load the engine if need be. False means that an ancestor has used up this library."""

def specialize(subclass: type[_Q], /) -> type[_Q]:
    """Make the queries a subclass's own: the interpreter's quickest calls need the exact type."""

@final
class Matches:
    """The matches in a text: a read-only sequence of (start, end, id), and a buffer."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[_Match]: ...
    @overload
    def __getitem__(self, index: SupportsIndex, /) -> _Match: ...
    @overload
    def __getitem__(self, index: slice, /) -> list[_Match]: ...
    def __buffer__(self, flags: int, /) -> memoryview: ...
    def tolist(self) -> list[_Match]:
        """Return the matches as a list of tuples."""

@final
class Column:
    """A column on its way through the engine, and then the result, which has the Arrow PyCapsule interface."""

    def __new__(cls, stream_or_schema: object, array: object = ..., /) -> Column:
        """Take over the capsule of a stream, or those of a schema and an array."""
    def _advance(self) -> bool:
        """Tell whether there are rows left for the engine, and fetch the next chunk if need be."""
    def __arrow_c_stream__(self, requested_schema: object = None) -> object: ...
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...

class Handle:
    """A dictionary or a job in the engine. The operations are listed in engine/main.go.

    Before a call on a handle that is not live, the extension calls its method _revive, which
    must make it live or raise.
    """

    def _is_live(self) -> bool:
        """Tell whether it was created in this process."""
    def _create(self, name: str, texts: tuple[_Text, ...], numbers: tuple[int, ...] = (), /) -> None:
        """Call an operation that makes the handle live."""
    def _ask(self, name: str, texts: tuple[_Text, ...], numbers: tuple[int, ...] = (), /, **options: object) -> Any:
        """Call an operation with any options of replace, and release the GIL only if the texts are long."""
    def _work(
        self, name: str, texts: tuple[_Text, ...], numbers: tuple[int, ...] = (), column: Column = ..., /, **options: object
    ) -> Any:
        """Call an operation without the GIL."""

class Queries(Handle):
    def __contains__(self, word: _Text, /) -> bool: ...
    def __getitem__(self, word: _Text, /) -> Entry:
        """Return the entry of a word, or the most specific rule that covers it, or raise KeyError."""
    def _get(self, word: _Text, /) -> Entry | None: ...
    def entry(self, id: int) -> Entry:
        """Return the entry with an ID, or raise IndexError."""
    def has_match(
        self,
        text: _Text,
        /,
        *,
        mode: _Mode = "all",
        words: bool = False,
        allow: Queries | None = None,
        also: Queries | None = None,
    ) -> bool:
        """Tell whether scan would find a match."""
    def scan(
        self,
        text: _Text,
        /,
        *,
        mode: _Mode = "all",
        words: bool = False,
        allow: Queries | None = None,
        also: Queries | None = None,
    ) -> Matches:
        """Return the matches in a text, each as (start, end, id)."""
    def scan_many(
        self,
        texts: Iterable[_Text],
        /,
        *,
        mode: _Mode = "all",
        words: bool = False,
        allow: Queries | None = None,
        also: Queries | None = None,
    ) -> list[Matches]:
        """Return a list with what scan gives for each of some texts."""
    def count(
        self,
        text: _Text,
        /,
        *,
        mode: _Mode = "all",
        words: bool = False,
        allow: Queries | None = None,
        also: Queries | None = None,
    ) -> dict[_Word, int]:
        """Return how often scan would find each word that occurs, most frequent first."""
    def replace(
        self,
        text: _Text,
        /,
        replacement: _Text | Callable[[_Word, Entry], _Text] | None = None,
        *,
        mask: _Text | None = None,
        template: _Text | None = None,
        keep_case: bool = False,
        widen: bool = False,
        mode: _Mode = "longest",
        words: bool = False,
        allow: Queries | None = None,
        also: Queries | None = None,
    ) -> _Word:
        """Return a text with its matches replaced, as str for a str and otherwise as bytes."""
    @overload
    def segment(self, text: str, /, *, words: bool = False, also: Queries | None = None) -> list[str]:
        """Cut a text into its most probable words."""
    @overload
    def segment(self, text: _Bytes, /, *, words: bool = False, also: Queries | None = None) -> list[bytes]: ...
