"""Files that a forked child can find again."""

import os


class HeldFile:
    """A regular file that is kept open, so that it outlasts being replaced or removed."""

    def __init__(self, name: str, path: str) -> None:
        """Open a file by a name that serves now. The path must serve from any directory."""
        self._path = path
        self._descriptors: list[int] = []  # popping the one descriptor is atomic, so it is closed once
        self._descriptors.append(os.open(name, os.O_RDONLY))
        self._identity = os.fstat(self._descriptors[0])

    def name(self) -> str:
        """Return a name that opens the file: its path while that does, or if nothing does."""
        if not self._is(self._path):
            for descriptor in filter(self._is, self._descriptors):
                return f"/dev/fd/{descriptor}"
        return self._path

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
