from collections.abc import Iterable, Iterator
from mmap import mmap
from typing import Any, Literal, SupportsIndex, TypeAlias, TypeVar, final, overload

_Bytes: TypeAlias = bytes | bytearray | memoryview | mmap
_Text: TypeAlias = str | _Bytes
_Mode: TypeAlias = Literal["all", "longest"]
_Match: TypeAlias = tuple[int, int, int]
_Q = TypeVar("_Q", bound=Queries)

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

class Handle:
    """A dictionary or a build in the engine. The operations are listed in engine/main.go.

    Before a call on a handle that is not live, the extension calls its method _revive, which
    must make it live or raise.
    """

    def _is_live(self) -> bool:
        """Tell whether it was created in this process."""
    def _create(self, name: str, texts: tuple[_Text, ...], numbers: tuple[int, ...] = (), /) -> None:
        """Call an operation that makes the handle live."""
    def _ask(
        self,
        name: str,
        texts: tuple[_Text, ...],
        numbers: tuple[int, ...] = (),
        /,
        *,
        mode: _Mode = "all",
        words: bool = False,
        allow: Queries | None = None,
    ) -> Any:
        """Call an operation, and release the GIL only if the texts are long."""
    def _work(self, name: str, texts: tuple[_Text, ...], numbers: tuple[int, ...] = (), /) -> Any:
        """Call an operation without the GIL."""

class Queries(Handle):
    def __contains__(self, word: _Text, /) -> bool: ...
    def has_match(self, text: _Text, /, *, mode: _Mode = "all", words: bool = False, allow: Queries | None = None) -> bool:
        """Tell whether scan would find a match."""
    def scan(self, text: _Text, /, *, mode: _Mode = "all", words: bool = False, allow: Queries | None = None) -> Matches:
        """Return the matches in a text, each as (start, end, id)."""
    def scan_many(
        self, texts: Iterable[_Text], /, *, mode: _Mode = "all", words: bool = False, allow: Queries | None = None
    ) -> list[Matches]:
        """Return a list with what scan gives for each of some texts."""
    @overload
    def segment(self, text: str, /) -> list[str]:
        """Cut a text into its most probable words."""
    @overload
    def segment(self, text: _Bytes, /) -> list[bytes]: ...
