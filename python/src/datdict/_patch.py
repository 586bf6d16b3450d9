"""Updating a dictionary by its changes alone."""

from __future__ import annotations

import os

from datdict._dict import Dict, open
from datdict._job import Job, to_json

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from datdict._job import _Path
    from datdict._native import _Text


def diff(old: Dict | _Path, new: Dict | _Path) -> str:
    """Return the patch that leads from one dictionary to another, as text that a person can review."""
    text: str = _opened(old)._work("diff", (), also=_opened(new))
    return text


def patch(
    old: Dict | _Path,
    text: _Text,
    path: _Path,
    *,
    force: bool = False,
    memory: int = 0,
    temp_dir: _Path | None = None,
    jobs: int = 0,
) -> int:
    """Write to a path the dictionary that old becomes through a patch, and return how many words it has.

    The text is the patch itself, and as bytes it may be compressed. The path may be old's own. The
    file is replaced as by build, whose options these are.
    """
    name, source = os.fsencode(path), _opened(old)
    options = to_json({"Compress": name.lower().endswith(b".zst"), "Memory": memory, "Jobs": jobs})
    content = text.encode("utf-8", "surrogateescape") if isinstance(text, str) else text
    with Job(stacklevel=3) as job:
        return job.step("patch", (name, os.fsencode(temp_dir or ""), options, content), (bool(force),), also=source)[0]


def _opened(dictionary: Dict | _Path) -> Dict:
    return dictionary if isinstance(dictionary, Dict) else open(dictionary)
