"""Every query answers as datq does, on every golden file."""

import base64
import json
from pathlib import Path

import pytest

import datdict

GOLDEN = sorted(path.with_suffix("") for path in (Path(__file__).parents[2] / "testdata/golden").glob("*/*.json"))


def raw(text):
    return text if isinstance(text, bytes) else text.encode("utf-8", "surrogateescape")


def member(record, key):
    """Return the exact bytes of a member of datq's JSON."""
    exact = record.get(key + "_base64")
    if key == "values":
        return tuple(map(raw, record[key]) if exact is None else map(base64.b64decode, exact))
    return raw(record[key]) if exact is None else base64.b64decode(exact)


def their_entry(record):
    entry = member(record, "word"), record["id"], record.get("weight", 0), member(record, "values")
    return entry + ((record["distance"],) if "distance" in record else ())


def our_entries(entries):
    return [(raw(e.word), e.id, e.weight, tuple(map(raw, e.values)), *e[4:]) for e in entries]


def span(record):
    return record["start"], record["end"], record["id"]


@pytest.fixture(params=GOLDEN, ids=lambda path: f"{path.parent.name}/{path.name}")
def golden(request):
    with datdict.open(request.param, verify=True) as d:
        yield d


@pytest.fixture
def same(golden, command):
    """Compare a query with datq's, record by record or as bytes. If datq refuses it, so must we."""

    def same(ours, read, subcommand, *args, stdin=b""):
        done = command("datq", subcommand, *(["--json"] if read else []), golden.path, *args, stdin=stdin)
        if done.returncode == 2:
            with pytest.raises(datdict.UnsupportedError):
                ours()
        else:
            assert ours() == ([read(json.loads(line)) for line in done.stdout.splitlines()] if read else done.stdout)

    return same


def test_there_are_golden_files():
    assert len(GOLDEN) > 50


def test_words(golden, same):
    d = golden
    entries = [d.entry(id) for id in range(len(d))]
    assert list(d) == [e.word for e in entries]
    same(lambda: our_entries(entries), their_entry, "list")

    recorded = json.loads(Path(d.path + ".json").read_text())
    words = [raw(word) for word in [*recorded.get("lookups", ()), *(e.word for e in entries[:: len(d) // 20 + 1]), "absent"]]
    words = [word for word in words if word and b"\0" not in word and len(word) < 1000]  # as arguments
    found = [d[word] for word in words if word in d]
    assert found == list(filter(None, map(d.get, words)))
    same(lambda: our_entries(found), their_entry, "lookup", "--", *words)

    word = words[-2:][0].decode(errors="ignore")
    same(lambda: our_entries(d.prefixes(word)), their_entry, "prefixes", "--", word)
    same(lambda: our_entries(d.complete(word[:1], limit=300)), their_entry, "complete", "--limit=300", "--", word[:1])
    same(lambda: our_entries(d.complete("", top=7)), their_entry, "complete", "--top=7", "")
    same(lambda: our_entries(d.complete(word, top=7, distance=1)), their_entry, "complete", "--top=7", "--distance=1", "--", word)
    same(lambda: our_entries(d.fuzzy(word)), their_entry, "fuzzy", "--", word)
    same(lambda: our_entries(d.fuzzy("hse", distance=2, swaps=True)), their_entry, "fuzzy", "--distance=2", "--swaps", "hse")
    same(lambda: our_entries(d.match(".*[e1].?")), their_entry, "match", ".*[e1].?")


def test_texts(golden, same):
    d = golden
    recorded = json.loads(Path(d.path + ".json").read_text())
    data = bytes.fromhex(recorded.get("textHex", "")) + b" " + b" ".join(raw(e.word) for e in map(d.entry, range(min(len(d), 5))))
    text = data.decode(errors="replace")

    same(lambda: d.scan(data), span, "scan", stdin=data)
    same(lambda: d.scan(data, mode="longest", words=True), span, "scan", "--mode=longest", "--words", stdin=data)
    same(lambda: d.scan(text), span, "scan", "--offsets=chars", stdin=text.encode())
    same(lambda: d.scan_many(["", text])[1], span, "scan", "--offsets=chars", stdin=text.encode())
    same(lambda: [True] * d.has_match(data), bool, "scan", "--limit=1", stdin=data)
    same(lambda: [(raw(w), n) for w, n in d.count(data).items()], lambda r: (member(r, "word"), r["count"]), "count", stdin=data)
    same(lambda: d.replace(data, "<>", words=True), None, "replace", "--with=<>", "--words", stdin=data)
    same(lambda: d.replace(data, mask="*", mode="all"), None, "replace", "--mask=*", "--mode=all", stdin=data)
    same(lambda: d.segment(data), lambda record: member(record, "text"), "segment", stdin=data)
