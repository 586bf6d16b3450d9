"""Files that a forked child can find again."""

import os
from collections.abc import Iterator


class HeldFile:
    """A regular file that is kept open, so that it outlasts being replaced or removed."""

    def __init__(self, name: str, path: str) -> None:
        """Open a file by a name that serves now. The path must serve from any directory."""
        self._path = path
        self._descriptors: list[int] = []  # popping the one descriptor is atomic, so it is closed once
        self._descriptors.append(os.open(name, os.O_RDONLY))
        self._identity = os.fstat(self._descriptors[0])

    def descriptor(self) -> int | None:
        """Return the descriptor, unless that has been closed. Reading it needs no permission."""
        return next(filter(self._is, self._descriptors), None)

    def name(self) -> str:
        """Return a name that opens the file: its path while that does, or if nothing does."""
        descriptor = self.descriptor()
        return self._path if descriptor is None or self._is(self._path) else f"/dev/fd/{descriptor}"

    def pieces(self) -> Iterator[bytes]:
        """Yield the content, without moving the position that forked processes share."""
        if (descriptor := self.descriptor()) is None:
            yield from HeldFile(self._path, self._path).pieces()
            return
        at = 0
        while piece := os.pread(descriptor, 1 << 16, at):
            at += len(piece)
            yield piece

    def close(self) -> None:
        try:
            descriptor = self._descriptors.pop()
        except IndexError:
            return
        # A daemon closes all its descriptors, and the number may now be another file's.
        if self._is(descriptor):
            os.close(descriptor)

    __del__ = close

    def _is(self, file: str | int) -> bool:
        try:
            return os.path.samestat(os.stat(file), self._identity)
        except OSError:
            return False
