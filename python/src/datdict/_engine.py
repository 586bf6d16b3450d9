"""Loads the engine, which is the Go loader and builder as a shared library.

The Go runtime does not survive fork, and the system loads a file only once. So the child of a
process that has used the engine loads a copy of it.
"""

import os

from datdict import _native
from datdict._errors import ForkError
from datdict._held import HeldFile

_PATH = os.path.join(os.path.dirname(os.path.abspath(__file__)), "libengine.so")
# It is held so that a child gets the engine that fits this extension, even after an upgrade.
_library = HeldFile(_PATH, _PATH)
_importer = os.getpid()
_MAX_ANCESTORS = 1000


def load() -> None:
    """Make sure that this process has an engine. Threads may race to do so."""
    failures = []
    try:
        if _native.is_loaded() or _native.load(os.fsencode(_library.name())):
            return
    except OSError as error:
        if os.getpid() == _importer:
            raise
        failures.append(str(error))  # a child that has dropped privileges may be unable to open the file
    for load_copy in (_load_from_memory, _load_from_disk):
        try:
            load_copy()
        except OSError as error:
            failures.append(str(error))
        if _native.is_loaded():
            return
    raise ForkError(
        f"datdict cannot load a copy of its engine in this forked process ({'; '.join(failures)}); "
        "start workers with multiprocessing's 'spawn' method, or open no dictionary before the fork"
    )


def _load_from_memory() -> None:
    if not hasattr(os, "memfd_create"):
        raise OSError("the system has no memfd_create")
    with open(os.memfd_create("datdict"), "wb") as copy:
        _copy_library(copy.fileno())
        # The system also knows a library by its name, and an ancestor may have had this descriptor.
        for detours in range(_MAX_ANCESTORS):
            if _native.load(b"/proc/self/fd/%s%d" % (b"./" * detours, copy.fileno())):
                return
    raise OSError("too many of its ancestors have loaded one")


def _load_from_disk() -> None:
    import tempfile

    with tempfile.NamedTemporaryFile(prefix="datdict-", suffix=".so") as copy:
        _copy_library(copy.fileno())
        _native.load(os.fsencode(copy.name))


def _copy_library(descriptor: int) -> None:
    with open(descriptor, "wb", closefd=False) as copy:
        copy.writelines(_library.pieces())
