"""Many calls leak nothing: no object, no reference, no descriptor, and no memory of C or Go."""

import pytest

PROGRAM = """
    import ctypes, gc, os, pickle, sys, datdict

    d, closed = datdict.open("words.dat"), datdict.open("words.dat")
    closed.close()
    text, lone, data, many = "ushers in 北京", "he\\ud800", bytearray(b"she"), "she " * 200

    def fails(call, *args, **options):
        try:
            call(*args, **options)
        except (datdict.Error, TypeError, ValueError, KeyError):
            return
        raise AssertionError("it did not fail")

    def max_of(matched, entry):
        return max(matched, entry.word)

    calls = [
        lambda: text in d, lambda: lone in d, lambda: d["he"], lambda: d.get(text), lambda: d.entry(1),
        lambda: list(d.scan(text)), lambda: d.scan(lone, words=True).tolist(), lambda: d.scan(data, allow=d),
        lambda: memoryview(d.scan(many)), lambda: d.scan(text)[::2], lambda: d.scan(text) == [],
        lambda: d.scan_many([text, data, lone]), lambda: d.has_match(text, mode="longest"), lambda: d.count(text),
        lambda: d.replace(text, mask="*"), lambda: d.segment(text), lambda: d.segment(data), lambda: d.prefixes("hers"),
        lambda: d.complete("h", top=1), lambda: d.fuzzy("hse"), lambda: fails(closed.scan, text),
        lambda: fails(d.scan, None), lambda: fails(d.scan_many, [text, None]), lambda: fails(d.count, text, mode=text),
        lambda: fails(d.fuzzy, text, distance=text), lambda: d.replace(text, max_of), lambda: d.replace(many, text, also=d),
        lambda: fails(d.replace, None, mask=text), lambda: fails(d.__getitem__, text), lambda: d.scan(text * 200),
    ]

    def work(rounds):
        for round in range(rounds):
            for call in calls:
                call()
            if round % 20 == 0:
                assert "he" in pickle.loads(pickle.dumps(d)) and d.match("h.")
            if round % 400 == 0:
                datdict.build("other.dat", {"he": "x"})
                fails(datdict.build, "other.dat", [""])

    watched, warming, rounds = (d, closed, text, lone, data, many, datdict.Matches, d.scan("")), 8000, 1_000_000 // len(calls)
"""

MEASURE = """
    class Heap(ctypes.Structure):
        _fields_ = [(name, ctypes.c_size_t) for name in "arena b c d mapped e f used g h".split()]

    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = Heap

    def measure():
        gc.collect()
        heap = mallinfo()
        resident = int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGESIZE")
        references = sum(map(sys.getrefcount, watched))
        return references, len(os.listdir("/proc/self/fd")), sys.getallocatedblocks(), heap.used + heap.mapped, resident

    work(warming)
    before = measure()
    work(rounds)
    print(*(now - then for now, then in zip(measure(), before)))
"""

COLUMNS = """
    import ctypes, gc, os, sys, datdict, pandas, polars, pyarrow

    d = datdict.open("words.dat")
    rows = ["ushers in 北京", None, "nothing"] * 300

    def work(rounds):
        for _ in range(rounds):
            array = pyarrow.array(rows)  # anew, so that a chunk that is never released shows
            other = type("Other", (), {"__arrow_c_array__": staticmethod(array.__arrow_c_array__)})()
            for call in (d.has_match_column, d.replace_column, d.scan_column, d.lookup_column, d.segment_column):
                call(polars.Series(rows)), call(pandas.Series(rows)), call(array), call(other)
                call(other).__arrow_c_stream__(), call(other).__arrow_c_array__()  # which nobody reads
                try:
                    call(pyarrow.chunked_array([range(1000)]))
                except TypeError:
                    pass
        del array, other
        gc.collect()
        assert pyarrow.total_allocated_bytes() == 0

    watched, warming, rounds = (d, rows), 50, 200
"""


@pytest.mark.parametrize("program", [PROGRAM, COLUMNS], ids=["a million calls", "thousands of columns"])
def test_nothing_leaks(d, run, program):
    references, descriptors, objects, c_bytes, resident = map(int, run(program + MEASURE).split())
    assert (references, descriptors) == (0, 0)
    # A leak in any one of the calls would be 30,000 objects or blocks, or a thousand arrays.
    assert objects < 1000
    assert c_bytes < 200_000
    # Go's heap swings by a few megabytes between collections.
    assert resident < 8 << 20
