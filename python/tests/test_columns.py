"""Each call on a column equals the call for each row, in every form of column."""

import os
import random
import threading

import numpy
import pandas
import polars
import pyarrow
import pytest

import datdict


class Array:
    """A column of an unknown library, with one half of the Arrow PyCapsule interface."""

    def __init__(self, rows):
        self.__arrow_c_array__ = pyarrow.array(rows, "string").__arrow_c_array__


class Stream:
    """Likewise with the other half."""

    def __init__(self, rows):
        self.__arrow_c_stream__ = chunked(rows, "string").__arrow_c_stream__


def sliced(rows, kind):
    return pyarrow.array([None, "he", "x" * 20, *rows, "she"], kind)[3:-1]


def chunked(rows, kind):
    cuts = sorted([0, 0, len(rows), *random.Random(len(rows)).choices(range(len(rows) + 1), k=4)])
    return pyarrow.chunked_array([sliced(rows[a:b], kind) for a, b in zip(cuts, cuts[1:], strict=False)], kind)


def encoded(rows, index, values):
    """A dictionary array, whose nulls are in turn among its indices and its values."""
    words = list(dict.fromkeys([None, *rows]))
    places = {word: place for place, word in enumerate(words)}
    indices = [None if row is None and i % 2 else places[row] for i, row in enumerate(rows)]
    return pyarrow.DictionaryArray.from_arrays(pyarrow.array([0, *indices], index), sliced(words, values))[1:]


def series(rows, dtype):
    return pandas.Series(rows, index=range(5, 5 + 2 * len(rows), 2), dtype=dtype, name="text")


KINDS = ("string", "large_string", "string_view")
FORMS = {
    **{f"pyarrow {kind}": lambda rows, kind=kind: sliced(rows, kind) for kind in KINDS},
    **{f"chunked {kind}": lambda rows, kind=kind: chunked(rows, kind) for kind in KINDS},
    **{
        f"dictionary {index} {kind}": lambda rows, index=index, kind=kind: encoded(rows, index, kind)
        for index, kind in zip(
            ("int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"), KINDS * 3, strict=False
        )
    },
    "polars": lambda rows: polars.Series("text", ["x", *rows], polars.String)[1:],
    "polars chunked": lambda rows: polars.Series("text", rows[:3], polars.String).append(
        polars.Series(rows[3:], dtype=polars.String)
    ),
    "polars categorical": lambda rows: polars.Series("text", rows, polars.Categorical),
    **{
        f"pandas {dtype}": lambda rows, dtype=dtype: series(rows, dtype)
        for dtype in ("str", "string[python]", "string[pyarrow]", object, pandas.ArrowDtype(pyarrow.string()))
    },
    "pandas category": lambda rows: series(rows, "str").astype("category"),
    "array": Array,
    "stream": Stream,
    "list": list,
    "numpy": lambda rows: numpy.array(rows, object),
}


def values(column, result):
    """Check that a result is of a column's kind, and return its rows."""
    if isinstance(column, (Array, Stream)):
        assert pyarrow.chunked_array(result).to_pylist() == pyarrow.array(result).to_pylist()
        return values(pyarrow.array([]), pyarrow.array(result))
    assert isinstance(result, pyarrow.Array if isinstance(column, pyarrow.Array) else type(column))
    if isinstance(column, (pyarrow.Array, pyarrow.ChunkedArray)):
        result.validate(full=True)
        return result.to_pylist()
    if isinstance(column, pandas.Series):
        assert result.name == column.name and result.index.equals(column.index)
        return [None if null else row for row, null in zip(result.tolist(), result.isna(), strict=True)]
    if isinstance(column, polars.Series):
        assert result.name == column.name
        return result.to_list()
    return list(result)


def described(entry):
    return entry and {"id": entry.id, "word": entry.word, "value": next(iter(entry.values), None)}


def check(rng, form, rows):
    def phrase(most):
        return "".join(rng.choices("abé北A ", k=rng.randint(1, most))).strip() or "a"

    def dictionary(size):
        words = {phrase(4): rng.choice([None, "v", ["值", "w"]]) for _ in range(size)} | {"ab": "first"}
        return datdict.compile(words, fold=rng.choice([(), "case", "case,accents"]), compact=rng.random() < 0.2)

    d, allow, also = dictionary(20), rng.choice([None, dictionary(2)]), rng.choice([None, dictionary(3)])
    column, jobs = FORMS[form](rows), rng.choice([0, 1, 2])
    cutting = {"words": rng.random() < 0.5, "also": also}
    matching = cutting | {"mode": rng.choice(["all", "longest"]), "allow": allow}
    by = rng.choice(
        [{}, {"replacement": ""}, {"replacement": "x{", "keep_case": True}, {"mask": "•"}, {"template": "{text}={value}"}]
    )
    replacing = matching | by | {"widen": rng.random() < 0.3}

    def scan(row):
        entries = (
            (start, end, d.entry(id) if id < len(d) else also.entry(id - len(d))._replace(id=id))
            for start, end, id in d.scan(row, **matching)
        )
        return [{"start": start, "end": end, **described(entry)} for start, end, entry in entries]

    for call, options, for_row in [
        (d.has_match_column, matching, lambda row: d.has_match(row, **matching)),
        (d.replace_column, replacing, lambda row: d.replace(row, **replacing)),
        (d.scan_column, matching, scan),
        (d.lookup_column, {}, lambda row: described(d.get(row))),
        (d.segment_column, cutting, lambda row: d.segment(row, **cutting)),
    ]:
        got = values(column, call(column, jobs=jobs, **options))
        assert got == [None if row is None else for_row(row) for row in rows], (call.__name__, options)


def some_rows(rng, count, nulls):
    return [
        None if rng.random() < nulls else "".join(rng.choices("abé北A \n🍵", k=rng.choice([0, 1, 2, 3, 5, 12, 13, 30])))
        for _ in range(count)
    ]


@pytest.mark.parametrize("form", FORMS)
def test_a_column_equals_its_rows(form):
    rng = random.Random(form)
    for count, nulls in [(0, 0), (1, 0), (3, 1), (9, 0), (17, 0.5), (100, 0.1), (100, 0.1)]:
        check(rng, form, some_rows(rng, count, nulls))


@pytest.mark.parametrize("form", ["chunked string", "polars", "dictionary int32 large_string"])
def test_many_blocks_and_long_rows(form):
    rng = random.Random(form)
    rows = some_rows(rng, 9000, 0.1)
    rows[100], rows[5000], rows[-1] = "xy " * 50_000 + "ab", "y" * 300_000 + " ab", "z" * 300_000
    check(rng, form, rows)


def test_rules_and_bytes(make):
    rules = make({"10.0.0.0/8": "ours"}, keys="ip")
    assert rules.lookup_column(pyarrow.array(["10.1.1.1", "x", "", None])).to_pylist() == [
        {"id": 0, "word": "10.0.0.0/8", "value": "ours"},
        *[None] * 3,
    ]
    assert rules.replace_column(pyarrow.array(["10.1.", "1.1", "10.1.1.1"])).to_pylist() == ["10.1.", "1.1", "ours"]
    raw = datdict.compile({b"\xa9": b"\xff"}, binary=True)
    assert raw.scan_column(pyarrow.array(["é"]))[0][0].as_py() == {
        "start": 1,
        "end": 1,
        "id": 0,
        "word": b"\xa9",
        "value": b"\xff",
    }
    for result in (raw.replace_column(pyarrow.array(["é", "x"]), ""), raw.segment_column(pyarrow.array(["é"]))):
        result.validate(full=True)
    assert datdict.compile({"a": b"\xff"}).replace_column(pyarrow.array(["ab"])).to_pylist() == ["\ufffdb"]


def test_types_of_results(d):
    assert d.replace_column(pyarrow.array(["he"]), "x").type == pyarrow.string()
    assert d.has_match_column(numpy.array(["he", "x"])).dtype == bool
    assert d.has_match_column(numpy.array(["he", numpy.nan], object)).tolist() == [True, None]
    frame = pandas.DataFrame({"text": ["he", None, "x"]})
    assert d.replace_column(frame["text"], "-").dtype == frame["text"].dtype
    assert frame[d.has_match_column(frame["text"])].index.tolist() == [0]
    assert d.replace_column(pandas.Series(["he\ud800", None], dtype=object), "-").tolist() == ["-\ud800", None]


@pytest.mark.parametrize(
    "wrong",
    [
        *(kind([1, 2]) for kind in (list, numpy.array, pandas.Series, polars.Series, pyarrow.array)),
        *(kind([b"he"]) for kind in (list, numpy.array, pandas.Series, polars.Series, pyarrow.array)),
        *(kind({"text": ["he"]}) for kind in (dict, pandas.DataFrame, polars.DataFrame, pyarrow.table)),
        pandas.Series(["he", 1]),
        pyarrow.array([1]).dictionary_encode(),
        pyarrow.chunked_array([], "int64"),
        numpy.array([["he"]]),
        "he",
        None,
    ],
    ids=lambda wrong: type(wrong).__name__,
)
def test_a_column_of_another_type(d, wrong):
    for call in (d.has_match_column, d.replace_column, d.scan_column, d.lookup_column, d.segment_column):
        with pytest.raises(TypeError, match="expected a column of strings"):
            call(wrong)


@pytest.mark.parametrize("empty", [[], pyarrow.chunked_array([], "string")], ids=["list", "arrow"])
def test_wrong_options_need_no_rows(d, empty):
    for options, error in [({"template": "{"}, ValueError), ({"replacement": max}, TypeError), ({"jobs": -1}, ValueError)]:
        with pytest.raises(error):
            d.replace_column(empty, **options)
    with pytest.raises(datdict.UnsupportedError):
        datdict.compile(["he"], no_scan=True).has_match_column(empty)


def test_pandas_without_pyarrow(d, run):
    program = """
        import sys
        sys.modules["pyarrow"] = None
        import datdict, pandas
        d, column = datdict.open("words.dat"), pandas.Series(["he is", None], name="text")
        print(d.replace_column(column).tolist(), d.has_match_column(column).tolist(), d.segment_column(column).tolist())
    """
    assert run(program) == "['pronoun is', nan] [True, <NA>] [['he', 'is'], None]\n"


def repeated(row, times):
    """A long column that takes little memory."""
    return pyarrow.DictionaryArray.from_arrays(numpy.zeros(times, "int8"), [row])


def test_other_threads_run_meanwhile(d):
    column, ticks, done = repeated("she " * 1000, 2000), [], threading.Event()
    thread = threading.Thread(target=lambda: (d.has_match_column(column, jobs=1), done.set()))
    thread.start()
    while not done.is_set():
        ticks.append(done.wait(0.001))
    assert len(ticks) > 1


def test_ctrl_c_stops_a_call(d, run):
    program = """
        import signal, numpy, pyarrow, datdict
        column = pyarrow.DictionaryArray.from_arrays(numpy.zeros(10**7, "int8"), ["she " * 25_000])  # a terabyte
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            datdict.open("words.dat").has_match_column(column)
        except KeyboardInterrupt:
            print("interrupted")
    """
    assert run(program) == "interrupted\n"


@pytest.mark.skipif(os.sysconf("SC_AVPHYS_PAGES") * os.sysconf("SC_PAGESIZE") < 3 << 30, reason="it takes 2.2 GB")
def test_a_result_passes_2_gib_in_little_more_memory(d, run):
    program = """
        import resource, numpy, pyarrow, datdict
        d, row = datdict.open("words.dat"), "he " + "x" * 9997
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10
        result = d.replace_column(pyarrow.DictionaryArray.from_arrays(numpy.zeros(220_000, "int8"), [row]), "it")
        assert result.nbytes > 1 << 31 and result[-1].as_py() == "it" + row[2:]
        assert (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss << 10) - before < result.nbytes + (100 << 20)
    """
    run(program)
