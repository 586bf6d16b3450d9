"""Serving a dictionary whose file is replaced now and then.

Go's Reloader watches on a goroutine, and counts who uses each file. A forked worker would have no
such goroutine, and Python already counts references, so this one looks at the file when it is asked.
"""

from __future__ import annotations

import os
from time import monotonic

from datdict._dict import Dict, open
from datdict._errors import Error

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from typing import Self

    from datdict._job import _Path


class Reloader:
    """The dictionary at a path, which moves to a new file without disturbing the queries on the old.

    It has no thread, so it works in forked workers. Each file is verified before it is served. One
    that fails gives a warning and is kept in error, and the old one stays in service.
    """

    __module__ = "datdict"
    _dict: Dict
    _due: float  # when to look at the file again
    _tried: tuple[int, ...] | None  # what the path held at the last reload

    def __init__(self, path: _Path, interval: float = 5, *, max_size: int = 0) -> None:
        if not interval >= 0:
            raise ValueError(f"the interval is a number of seconds, not {interval!r}")
        self._interval, self._max_size = interval, max_size
        self._path = os.path.join(os.getcwd(), os.fsdecode(path))
        self.error: Exception | None = None
        self.reload()

    @property
    def current(self) -> Dict:
        """The dictionary in service. IDs belong to one file, so keep this for as long as you use its IDs."""
        if monotonic() >= self._due:
            self._due = monotonic() + self._interval
            if self._identify() != self._tried:
                try:
                    self.reload()
                except (Error, OSError) as error:
                    import warnings

                    warnings.warn(f"the old dictionary stays in service: {error}", RuntimeWarning, stacklevel=2)
        return self._dict

    def reload(self) -> None:
        """Serve the file that is at the path now, or raise the reason why not."""
        self._due = monotonic() + self._interval
        self._tried = tried = self._identify()
        try:
            fresh = open(self._path, verify=True, max_size=self._max_size)
        except (Error, OSError) as error:
            self.error = error
            raise
        self._dict, self.error = fresh, None
        self._tried = tried  # again, in case another thread has served a later file meanwhile

    def _identify(self) -> tuple[int, ...] | None:
        try:
            file = os.stat(self._path)
        except OSError:
            return None
        return file.st_dev, file.st_ino, file.st_size, file.st_mtime_ns, file.st_ctime_ns

    def close(self) -> None:
        """Close the dictionary in service, and look for no other."""
        self._due = float("inf")
        self._dict.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_due": 0, "_tried": (), "error": None}  # another process looks for itself
