"""Work that the engine does in the background, so that Ctrl-C can stop it."""

from __future__ import annotations

import os

from datdict import _engine, _native
from datdict._errors import ForkError

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from typing import Self

    from datdict._native import _Text

    _Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class Job(_native.Handle):
    """A build or a patch. Leaving its with block stops it, and gives its warnings at a level of the stack."""

    def __init__(self, stacklevel: int) -> None:
        self._stacklevel = stacklevel
        self._warnings: list[str] = []
        _engine.load()
        self._create("job", ())

    def _revive(self) -> None:
        raise ForkError("a build cannot go on in a forked process; call datdict.build again there")

    def step(self, name: str, texts: tuple[_Text, ...], numbers: tuple[int, ...] = (), **options: object) -> tuple[int, bytes]:
        """Start an operation, and wait for it."""
        self._work(name, texts, numbers, **options)
        return self.wait()

    def wait(self) -> tuple[int, bytes]:
        """Return the number of words that were written, and the bytes of a dictionary that was built in memory."""
        while (result := self._work("wait", ())) is None:
            pass  # Python handles Ctrl-C here
        words, warnings, data = result
        self._warnings += warnings
        return words, data

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        import warnings

        if self._is_live():
            self._work("close", ())
        for message in self._warnings:
            warnings.warn(message, stacklevel=self._stacklevel)


def to_json(options: dict[str, object]) -> bytes:
    """Return options for the engine. Strict encoding refuses a lone surrogate, which Go would take for U+FFFD."""
    import json

    return json.dumps(options, ensure_ascii=False).encode()
