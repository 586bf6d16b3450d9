"""The package's exceptions."""

import os


class Error(Exception):
    """The base of this package's own exceptions."""


class CorruptError(Error):
    """The file is no dictionary, is damaged, or was cut or rewritten while it was open."""


class VersionError(Error):
    """Only a later release can read the file."""


class TooLargeError(Error):
    """The dictionary must be held in memory, and is beyond max_size or the address space."""


class UnsupportedError(Error):
    """This kind of dictionary cannot answer the query."""


class ClosedError(Error, ValueError):
    """The dictionary is closed."""


class ChangedError(Error):
    """The path holds another dictionary than the one that a worker was sent, or that an update began with."""


class ForkError(Error):
    """A forked process cannot go on with what its parent began."""


class PatchError(Error, ValueError):
    """A patch is malformed or was made for other content, or none leads from one dictionary to the other."""


_CLASSES: dict[str, type[Exception]] = {"TypeError": TypeError, "ValueError": ValueError}
for _kind in [*Error.__subclasses__(), Error]:
    _CLASSES[_kind.__name__] = _kind
    _kind.__module__ = "datdict"  # so that a traceback gives the name to catch


def from_engine(kind: str, message: str, errno: int, path: str) -> Exception:
    """Return the exception for an error as the engine describes it."""
    if kind == "OSError":
        return OSError(errno, os.strerror(errno), path) if path else OSError(errno, message)
    return _CLASSES[kind](message)
