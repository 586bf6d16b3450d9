"""Queries on a column of texts. Arrow's memory goes to the engine as it is; a list goes row by row."""

from __future__ import annotations

import sys

from datdict import _native

TYPE_CHECKING = False  # importing typing would double the time to the first answer
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from datdict._entry import Entry
    from datdict._native import Queries, _Mode, _Text


class Columns(_native.Queries):
    """The part of Dict that takes columns.

    A column is a polars or pandas Series, a pyarrow array, anything else with the Arrow PyCapsule
    interface, or a list or NumPy array of str. The result is of the same kind, and a null gives a
    null. jobs is how many cores work on it, and 0 means all.
    """

    __slots__ = ()

    if TYPE_CHECKING:

        def __len__(self) -> int: ...

    def has_match_column(
        self,
        column: Any,
        /,
        *,
        mode: _Mode = "all",
        words: bool = False,
        allow: Queries | None = None,
        also: Queries | None = None,
        jobs: int = 0,
    ) -> Any:
        """Return a column of booleans, with what has_match gives for each row."""
        options = {"mode": mode, "words": words, "allow": allow, "also": also}
        return self._each("hasMatchColumn", column, jobs, options, self.has_match)

    def replace_column(
        self,
        column: Any,
        /,
        replacement: _Text | None = None,
        *,
        mask: _Text | None = None,
        template: _Text | None = None,
        keep_case: bool = False,
        widen: bool = False,
        mode: _Mode = "longest",
        words: bool = False,
        allow: Queries | None = None,
        also: Queries | None = None,
        jobs: int = 0,
    ) -> Any:
        """Return a column of strings, with what replace gives for each row. It takes no function."""
        if callable(replacement):
            raise TypeError("replace_column takes no function; give a template, or call replace for each row")
        options = {"replacement": replacement, "mask": mask, "template": template, "keep_case": keep_case, "widen": widen}
        options |= {"mode": mode, "words": words, "allow": allow, "also": also}  # type: ignore[dict-item]
        return self._each("replaceColumn", column, jobs, options, self.replace)

    def scan_column(
        self,
        column: Any,
        /,
        *,
        mode: _Mode = "all",
        words: bool = False,
        allow: Queries | None = None,
        also: Queries | None = None,
        jobs: int = 0,
    ) -> Any:
        """Return a column with a list for each row: its matches, as start, end, id, word and first value.

        Offsets count characters.
        """

        def describe(id: int) -> dict[str, object]:
            return _fields(self.entry(id) if also is None or id < len(self) else also.entry(id - len(self))._replace(id=id))

        def scan(text: str, **options: Any) -> list[dict[str, object]]:
            return [{"start": start, "end": end, **describe(id)} for start, end, id in self.scan(text, **options)]

        return self._each("scanColumn", column, jobs, {"mode": mode, "words": words, "allow": allow, "also": also}, scan)

    def lookup_column(self, column: Any, /, *, jobs: int = 0) -> Any:
        """Return a column with the id, word and first value of each row's entry, or a null if it has none.

        On rules that is the most specific rule that covers the row.
        """
        return self._each("lookupColumn", column, jobs, {}, lambda word: (entry := self._get(word)) and _fields(entry))

    def segment_column(self, column: Any, /, *, words: bool = False, also: Queries | None = None, jobs: int = 0) -> Any:
        """Return a column of lists of strings, with what segment gives for each row."""
        return self._each("segmentColumn", column, jobs, {"words": words, "also": also}, self.segment)

    def _each(self, operation: str, column: Any, jobs: int, options: dict[str, Any], for_row: Callable[..., object]) -> Any:
        if jobs < 0:
            raise ValueError("jobs cannot be negative")
        work = _from_arrow(column)
        if work is None:
            for_row("", **options)  # so that no rows are needed for wrong options to show
            return _like_objects(column, [None if row is None else for_row(row, **options) for row in _rows(column)], operation)
        self._work(operation, (), (jobs,), work, **options)
        while work._advance():  # Python handles Ctrl-C here
            self._work(operation, (), (jobs,), work, **options)
        return _like_arrow(column, work, operation)


def _fields(entry: Entry) -> dict[str, object]:
    return {"id": entry.id, "word": entry.word, "value": entry.values[0] if entry.values else None}


def _is(column: object, library: str, kind: str) -> bool:
    """Tell whether an object is of a library's class, without importing that."""
    return isinstance(column, getattr(sys.modules.get(library), kind, ()))


def _from_arrow(column: Any) -> _native.Column | None:
    """Return a column's Arrow memory, or None if it has only Python's objects."""
    if _is(column, "pandas", "Series"):
        try:
            return _native.Column(column.__arrow_c_stream__())
        except (
            ImportError,
            AttributeError,
            TypeError,
            ValueError,
        ):  # no pyarrow, an old pandas, or objects that Arrow cannot hold
            return None
    if hasattr(column, "__arrow_c_stream__"):
        return _native.Column(column.__arrow_c_stream__())
    if hasattr(column, "__arrow_c_array__"):
        return _native.Column(*column.__arrow_c_array__())
    return None


def _like_arrow(column: Any, result: _native.Column, operation: str) -> Any:
    """Return a result as the kind of column that was given, if that kind is known."""
    if _is(column, "polars", "Series"):
        return sys.modules["polars"].Series(result).alias(column.name)
    if _is(column, "pandas", "Series"):
        pandas, array = sys.modules["pandas"], sys.modules["pyarrow"].chunked_array(result)
        dtype = _pandas_dtype(column, operation) or pandas.ArrowDtype(array.type)
        return pandas.Series(dtype.__from_arrow__(array), index=column.index, name=column.name, copy=False)
    for kind, make in (("Array", "array"), ("ChunkedArray", "chunked_array")):
        if _is(column, "pyarrow", kind):
            array = getattr(sys.modules["pyarrow"], make)(result)
            keeps_type = operation == "replaceColumn" and column.type in ("string", "string_view") and array.nbytes < 1 << 31
            return array.cast(column.type) if keeps_type else array
    return result


def _pandas_dtype(column: Any, operation: str) -> Any:
    """Return the dtype of a result of booleans or strings, which holds nulls."""
    pandas = sys.modules["pandas"]
    if operation == "replaceColumn":
        return column.dtype if isinstance(column.dtype, pandas.StringDtype) else pandas.StringDtype()
    return pandas.BooleanDtype() if operation == "hasMatchColumn" else None


def _rows(column: Any) -> list[str | None]:
    if _is(column, "pandas", "Series"):
        rows = [None if is_null else row for row, is_null in zip(column.tolist(), column.isna().tolist(), strict=True)]
    elif _is(column, "numpy", "ndarray") and column.ndim == 1 and column.dtype.kind in "OUT":
        rows = [None if isinstance(row, float) and row != row else row for row in column.tolist()]
    elif isinstance(column, (list, tuple)):
        rows = list(column)
    else:
        raise TypeError(f"expected a column of strings, such as a Series, an Arrow array or a list, not {type(column)}")
    for number, row in enumerate(rows):
        if row is not None and not isinstance(row, str):
            raise TypeError(f"expected a column of strings, but row {number} is {row!r:.60}")
    return rows


def _like_objects(column: Any, results: list[object], operation: str) -> Any:
    """Return results as the kind of column that _rows has taken."""
    if isinstance(column, (list, tuple)):
        return results if isinstance(column, list) else tuple(results)
    if _is(column, "pandas", "Series"):
        dtype = None if column.dtype == object and operation == "replaceColumn" else _pandas_dtype(column, operation)
        return sys.modules["pandas"].Series(results, index=column.index, name=column.name, dtype=dtype or object)
    dtype = bool if operation == "hasMatchColumn" and None not in results else object
    return sys.modules["numpy"].fromiter(results, dtype, len(results))
