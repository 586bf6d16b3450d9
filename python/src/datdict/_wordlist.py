"""A list in a file, which the engine reads as datc does."""

from __future__ import annotations

import os

from datdict._job import to_json

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from collections.abc import Iterable

    from datdict._job import _Path


class Wordlist:
    """A file for build or compile to read as datc does, in any of its formats, and perhaps compressed.

    Each option is the flag of datc with the same name: word_column is --word-column. A column is a
    number from 1, or a name. What datc would warn of is a UserWarning.
    """

    __module__ = "datdict"

    def __init__(
        self,
        path: _Path,
        *,
        format: str = "",
        encoding: str = "",
        word_column: str | int = "",
        value_column: str | int = "",
        weight_column: str | int = "",
        end_column: str | int = "",
        mask_column: str | int = "",
        delimiter: str = "",
        split: bool = False,
        row_numbers: bool = False,
        pattern: str = "",
        extract: bool = False,
        affixes: bool = False,
        suggestible: bool = False,
        max_forms: int = 0,
        skip_lines: int = 0,
        header: bool = False,
        footer: bool = False,
        comment: str | Iterable[str] = (),
        no_trim: bool = False,
        strip: str = "",
        skip_bad_lines: bool = False,
    ) -> None:
        self._path = os.fsencode(path)
        columns = {"Word": word_column, "Value": value_column, "Weight": weight_column, "End": end_column, "Mask": mask_column}
        options = {
            "Format": format.lower(),
            "Encoding": encoding,
            **{f"{name}Column": str(column) for name, column in columns.items()},
            "Delimiter": delimiter,
            "Split": bool(split),
            "RowNumbers": bool(row_numbers),
            "Pattern": pattern,
            "Extract": bool(extract),
            "Affixes": bool(affixes),
            "Suggestible": bool(suggestible),
            "MaxForms": max_forms,
            "SkipLines": skip_lines,
            "Header": bool(header),
            "Footer": bool(footer),
            "Comments": [comment] if isinstance(comment, str) else list(comment),
            "NoTrim": bool(no_trim),
            "Strip": strip,
            "SkipBadLines": bool(skip_bad_lines),
        }
        self._options = to_json({name: value for name, value in options.items() if value})

    def _as_list(self) -> tuple[bytes, ...]:
        """Return the texts by which a build reads the list: a path, options, no bytes, and the path again."""
        return self._path, self._options, b"", self._path

    def __repr__(self) -> str:
        return f"<datdict.Wordlist {os.fsdecode(self._path)!r}>"
