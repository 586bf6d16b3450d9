"""Arguments and results, as Python sees them."""

import array
import io
import mmap
import pickle
import random
import struct
import sys

import numpy
import pytest

import datdict
from datdict import Entry, Neighbor


def naive(words, text):
    """Return all matches, for words in the order of their IDs."""
    found = [(at, at + len(word), id) for id, word in enumerate(words) for at in range(len(text)) if text.startswith(word, at)]
    return sorted(found, key=lambda match: (match[1], match[0]))


def test_lookup(d):
    assert "SHE" in d and b"she" in d and "s" not in d and "" not in d and "\ud800" not in d
    assert len(d) == 5
    assert d["HE"] == d.get("he") == d.entry(0) == d.entry(id=0) == Entry("he", 0, 5, ("pronoun", "male"))
    assert (d.get("x"), d.get("x", 7)) == (None, 7)
    with pytest.raises(KeyError, match="x"):
        d["x"]
    for id in (-1, 5):
        with pytest.raises(IndexError, match="has 5 words"):
            d.entry(id)


def test_lists_of_entries(d):
    assert [e.word for e in d.prefixes("herself")] == ["he", "hers"]
    assert [e.word for e in d.complete("", top=2)] == ["she", "he"]
    assert [e.word for e in d.complete("", limit=2)] == ["he", "hers"]
    assert [e.word for e in d.complete("", top=2, limit=1)] == ["she"]
    assert d.complete("", top=0) == []
    assert d.complete("hs", top=1, distance=1) == [Neighbor("she", 2, 9, (), 1)]
    assert [(n.word, n.distance) for n in d.fuzzy("hse", swaps=True)] == [("she", 1), ("he", 1)]
    assert [e.word for e in d.match("h.*", limit=1)] == ["he"]
    assert pickle.loads(pickle.dumps(d.fuzzy("he") + d.match("he"))) == d.fuzzy("he") + d.match("he")


@pytest.mark.parametrize("alphabet", ["ab", "abé", "a北é🍵", "a北\ud83c\udf75\0"], ids=ascii)
def test_offsets_index_what_was_given(make, alphabet):
    rng = random.Random(1)
    letters = [char for char in alphabet if not "\ud800" <= char <= "\udfff"]
    d = make("".join(rng.choices(letters, k=rng.randint(1, 5))) for _ in range(40))
    words = list(d)
    texts = ["".join(rng.choices(alphabet, k=size)) for size in [*range(40), 300, 30000]]
    want = [naive(words, text) for text in texts]
    assert [list(d.scan(text)) for text in texts] == want
    assert d.scan_many(texts) == want
    for text in texts:
        assert "".join(tokens := d.segment(text)) == text and all(tokens)
        covered = {at for start, end, _ in d.scan(text, mode="longest") for at in range(start, end)}
        assert d.replace(text, mask="•") == "".join("•" if at in covered else char for at, char in enumerate(text))
        data = text.encode("utf-8", "surrogatepass")
        assert d.scan(data) == naive([word.encode() for word in words], data)


def test_scan_many_in_batches(d):
    texts = [("she " * (i % 4), "北京 he".encode(), "x" * (i % 50))[i % 3] for i in range(20000)] + ["he" * 50000, ""]
    assert d.scan_many(iter(texts), words=True) == [d.scan(text, words=True) for text in texts]
    assert d.scan_many(texts) == list(map(d.scan, texts))
    assert d.scan_many([]) == []
    with pytest.raises(ZeroDivisionError):
        d.scan_many("he" * (1 // n) for n in (1, 0))


def test_options(d, make):
    allow = make(["ushers"], "allow.dat")
    text = "ushers hers ashes"
    for options, want in [
        ({}, ["she", "he", "hers", "he", "hers", "she", "he"]),
        ({"mode": "longest"}, ["she", "hers", "she"]),
        ({"words": True}, ["hers"]),
        ({"".join("allow"): allow, "mode": "".join("longest")}, ["hers", "she"]),
    ]:
        assert [text[start:end] for start, end, _ in d.scan(text, **options)] == want
        assert d.scan_many([text], **options) == [d.scan(text, **options)]
        assert d.count(text, **options) == {word: want.count(word) for word in want}
    assert d.has_match("ushers") and not d.has_match("ushers", allow=allow) and not d.has_match("ushers", words=True)
    assert d.replace(text, "-", allow=allow) == "ushers - a-s"
    assert d.replace(text, "", words=True) == "ushers  ashes"
    assert d.replace("ushers", mask="*", mode="all") == "u*****"
    assert d.replace("ushers", "[x]", mode="all") == "u[x]"
    assert d.replace(b"He and she") == b"pronoun and "


def test_buffers_as_texts(d):
    with mmap.mmap(-1, 6) as mapped:
        mapped.write(b"she he")
        for text in (bytearray(b"she he"), memoryview(b"..she he")[2:], array.array("B", b"she he"), mapped):
            assert d.scan(text) == d.scan(b"she he")
            assert d.segment(text) == [b"she", b"he"]
            assert d.replace(text, "x") == b"x x"
    with pytest.raises(BufferError):
        d.scan(memoryview(b"she he")[::2])


def test_matches_are_a_sequence(d):
    matches, want = d.scan("ushers"), [(1, 4, 2), (2, 4, 0), (2, 6, 1)]
    assert matches == want == matches.tolist() == list(matches) == pickle.loads(pickle.dumps(matches))
    assert matches != want[:2] and matches != tuple(want) and matches == d.scan(b"ushers")
    assert (len(matches), matches[0], matches[-1], matches[::-2]) == (3, want[0], want[-1], want[::-2])
    assert list(reversed(matches)) == want[::-1] and want[1] in matches
    assert [hash(match) for match in map(tuple, matches)] == list(map(hash, matches)) == list(map(hash, want))
    assert list(zip(matches, matches, strict=True)) == list(zip(want, want, strict=True))
    assert repr(matches) == f"Matches({want})"
    assert not d.scan("x") and list(d.scan("x")) == []
    for index in (3, -4, 1 << 70):
        with pytest.raises(IndexError):
            matches[index]


@pytest.mark.parametrize("times", [0, 1, 100000])
def test_matches_are_a_buffer(d, times):
    want = list(d.scan("she" * times))
    view = memoryview(d.scan("she" * times))
    assert (view.format, view.shape, view.readonly) == ("q", (2 * times, 3), True)
    assert list(map(tuple, view.tolist())) == list(struct.iter_unpack("3q", d.scan("she" * times))) == want
    with pytest.raises(TypeError):
        io.BytesIO(b"x").readinto(view.obj)


@pytest.mark.parametrize("wrong", [None, 1, 1.5, ["he"], object()], ids=lambda wrong: type(wrong).__name__)
def test_wrong_types(d, wrong):
    queries = d.__contains__, d.__getitem__, d.get, d.prefixes, d.complete, d.fuzzy, d.match
    for query in (*queries, d.scan, d.has_match, d.count, d.replace, d.segment, lambda text: d.scan_many(["he", text])):
        with pytest.raises(TypeError, match="expected str or a bytes-like object"):
            query(wrong)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda d: d.scan(), TypeError, "1 positional"),
        (lambda d: d.scan("he", "longest"), TypeError, "are keywords"),
        (lambda d: d.scan("he", word=True), TypeError, "'word'"),
        (lambda d: d.scan("he", mode="first"), ValueError, "'all' or 'longest'"),
        (lambda d: d.count("he", mode=None), ValueError, "'all' or 'longest'"),
        (lambda d: d.scan("he", allow=["he"]), TypeError, "allow must be a dictionary"),
        (lambda d: d.scan_many("he"), TypeError, "iterable of texts"),
        (lambda d: d.entry("0"), TypeError, "integer"),
        (lambda d: d.complete("he", top=-1), ValueError, "top cannot be negative"),
        (lambda d: d.complete("he", distance=3), ValueError, "distance"),
        (lambda d: d.fuzzy("he", distance=-1), ValueError, "distance"),
        (lambda d: d.match("("), ValueError, "missing closing"),
        (lambda d: d.replace("he", "x", mask="*"), ValueError, "not both"),
        (lambda d: d.replace("he", mask=""), ValueError, "empty"),
        (lambda d: d.replace("he", mask="*", keep_case=True), ValueError, "keep_case"),
        (lambda d: d.replace("he", template="{x}"), ValueError, "stray brace"),
        (lambda d: d.scan("he", mask="*"), TypeError, "'mask'"),
        (lambda d: d.segment("he", allow=d), TypeError, "'allow'"),
        (lambda d: d.scan("he", also=["he"]), TypeError, "also must be a dictionary"),
        (lambda d: d.entry(word=0), TypeError, "one argument"),
        (lambda d: datdict.Dict(), TypeError, "datdict.open"),
        (lambda d: datdict.Matches(), TypeError, "cannot create"),
    ],
)
def test_wrong_arguments(d, call, error, message):
    with pytest.raises(error, match=message):
        call(d)


@pytest.mark.parametrize("options", [{}, {"template": "<{value}>"}])
def test_replacing_needs_something_to_put(make, options):
    with pytest.raises(ValueError, match="no values"):
        make(["he"]).replace("he", **options)


def test_ways_of_replacing(d):
    extra = datdict.compile({"acme corp": "company", "he said": "quote"}, fold="case")
    assert d.replace("He, SHE", template="<{value}>{text}{{{word} {id}}}") == "<pronoun>He{he 0}, <>SHE{she 2}"
    assert d.replace("He, SHE", "it", keep_case=True) == "It, IT"
    assert d.replace("a usher", "{x}", widen=True) == "a {x}"
    assert d.replace("a she", template="") == "a "
    assert d.replace("he said Acme Corp", also=extra) == "quote company"
    assert d.replace("the \ud800 北京", lambda text, entry: f"{text}={entry.id}") == "the=0 \ud800 北京=3"
    assert d.replace(bytearray(b"USHERS"), lambda text, entry: entry.word, mode="all", keep_case=True) == b"USHE"
    assert d.replace("Acme corp", lambda *given: repr(given), also=extra) == repr(
        ("Acme corp", Entry("acme corp", 5, 0, ("company",)))
    )
    with pytest.raises(TypeError, match="expected str"):
        d.replace("he", lambda text, entry: None)
    with pytest.raises(ZeroDivisionError):
        d.replace("he", lambda text, entry: 1 / 0)


def test_a_second_dictionary(d):
    extra = datdict.compile(["he", "京大"])
    assert d.scan("he He", also=extra) == [(0, 2, 5), (3, 5, 0)] and d.has_match("京大", also=extra)
    assert d.count("she he He", also=extra) == {"he": 3, "she": 1}
    assert d.segment("北京大学", also=extra) == ["北", "京大", "学"]
    assert d.segment("ushers 3.5", words=True) == ["ushers", "3.5"]


@pytest.mark.parametrize(
    "wrong",
    [*(numpy.array(["she"], dtype) for dtype in (object, "<U3", "S3", "S1", "T")), numpy.zeros(3), array.array("H", b"he")],
    ids=repr,
)
def test_an_array_is_no_text(d, wrong):
    for query in (d.has_match, d.scan, d.count, d.segment, d.get, lambda text: d.replace(text, "x")):
        with pytest.raises(TypeError, match="has_match_column"):
            query(wrong)


def test_a_long_str_keeps_its_size(d):
    for text in ("北京" * 1000, "é" * 2000, "he" * 1000):
        size = sys.getsizeof(text)
        assert d.scan(text) == d.scan_many([text])[0] and "".join(d.segment(text)) == text and text not in d
        assert len(d.replace(text, mask="*")) == len(text) and sys.getsizeof(text) == size
