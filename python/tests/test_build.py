"""Building."""

import os
from pathlib import Path

import pytest

import datdict
from datdict import Entry

WORDS = ["He", "SHE", "darn*", "café", "a b-1"]


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, ""),
        ({"fold": ["case", "width"]}, "--fold=case,width"),
        ({"fold": "unicode,space"}, "--fold=unicode,space"),
        ({"fold": {"accents", "punct"}}, "--fold=accents,punct"),
        ({"ignore": ["space", "digit"], "ignore_chars": "é"}, "--ignore=space,digit --ignore-chars=é"),
        ({"ignore": "punct,symbol"}, "--ignore=punct,symbol"),
        ({"fold_map": {"1": "il"}}, "--fold-map=map.txt"),
        ({"wildcards": True}, "--wildcards"),
        ({"fold": "case", "exact_capitals": True}, "--fold=case --exact-capitals"),
        ({"meta": {"source": "北京"}}, "--meta=source=北京"),
        ({"exclude": ["He"]}, "--exclude=he.txt"),
        ({"only": ["He"]}, "--only=he.txt"),
        ({"binary": True}, "--encoding=binary"),
        ({"compact": True}, "--compact"),
        ({"no_scan": True}, "--no-scan"),
        ({"memory": 1 << 20, "jobs": 1, "temp_dir": "."}, ""),
    ],
    ids=str,
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_same_bytes_as_datc(tmp_path, monkeypatch, command, options, flags):
    monkeypatch.chdir(tmp_path)
    Path("map.txt").write_text("1\til\n")
    Path("he.txt").write_text("He\n")
    done = command("datc", "-", "-o", "theirs.dat", *flags.split(), stdin="\n".join(WORDS).encode())
    assert done.returncode == 0, done.stderr
    size = datdict.build("ours.dat", WORDS, **options)
    assert Path("ours.dat").read_bytes() == Path("theirs.dat").read_bytes()
    d = datdict.open("ours.dat")
    assert (len(d), d.meta) == (size, options.get("meta", {}))
    assert f"{d.checksum:08x}" in command("datq", "info", "ours.dat").stdout.decode()


def test_kinds_of_entries(make, d):
    values = make({"a": "one", "b": ["two", b"\xff"], "c": None})
    assert [e.values for e in values.complete("")] == [("one",), ("two", "\udcff"), ()]
    for source in (d, values):
        assert make(source.complete(""), "copy.dat").complete("") == source.complete("")
    assert make([Entry("a", values="one"), b"b"])["a"].values == ("one",)
    assert make({b"\xff": b"\xfe"}, binary=True)[b"\xff"] == Entry(b"\xff", 0, 0, (b"\xfe",))
    assert len(make([])) == len(make(["a"], only=[])) == 0


def test_many_entries(make):
    entries = (Entry(f"{i:06}", weight=i, values=[str(i)] * (i % 2)) for i in range(10000))
    assert make(entries, "words.dat.zst").complete("") == [Entry(f"{i:06}", i, i, (str(i),) * (i % 2)) for i in range(10000)]


def test_rules(make):
    assert make(["example.com"], keys="domain")["WWW.example.com"].word == "example.com"
    assert make(["192.0.2.0/24"], keys="ip").scan("à 192.0.2.7") == [(2, 11, 0)]


def test_warnings(make):
    with pytest.warns(UserWarning, match="!!") as caught:
        assert list(make(["!!", "he"], ignore="punct")) == ["he"]
    assert caught[0].filename.endswith("conftest.py")


@pytest.mark.parametrize(
    ("entries", "options", "error", "message"),
    [
        ("words.txt", {}, TypeError, "iterable of words"),
        (None, {}, TypeError, "not iterable"),
        (["a", 1], {}, TypeError, "not 1"),
        ({"a": 1}, {}, TypeError, "weight"),
        ([Entry(1)], {}, TypeError, "expected str"),
        ([Entry("a", weight=1.5)], {}, TypeError, "integer"),
        ([Entry("a", weight=1 << 63)], {}, OverflowError, "too big"),
        (["a", ""], {}, ValueError, "empty"),
        (["a\ud800"], {}, ValueError, "UTF-8"),
        (["a b"], {"keys": "ip"}, ValueError, "a b"),
        ((str(1 // n) for n in (1, 0)), {}, ZeroDivisionError, "zero"),
        (["a"], {"keys": "names"}, ValueError, "domain"),
        (["a"], {"fold": ["upper"]}, ValueError, "fold takes any of case"),
        (["a"], {"exclude": "a"}, TypeError, "exclude must be an iterable"),
        (["a"], {"meta": {"version": 2}}, TypeError, "meta needs str"),
        (["a"], {"memory": 5}, ValueError, "1 MiB"),
        (["a"], {"temp_dir": "/absent"}, FileNotFoundError, "absent"),
    ],
)
def test_a_failed_build_leaves_the_old_file(d, tmp_path, entries, options, error, message):
    with pytest.raises(error, match=message):
        datdict.build(d.path, entries, **options)
    assert os.listdir(tmp_path) == ["words.dat"]
    assert datdict.open(d.path).checksum == d.checksum


@pytest.mark.parametrize("stage", ["add", "wait"])
def test_ctrl_c_leaves_the_old_file(d, tmp_path, run, stage):
    program = """
        import os, random, signal, sys, datdict

        def interrupt(frame, event, called):
            # The first _work adds a batch of entries, and the only _ask starts to compile.
            if event == "c_return" and called.__name__ == {"add": "_work", "wait": "_ask"}[sys.argv[1]]:
                sys.setprofile(None)
                signal.setitimer(signal.ITIMER_REAL, 0.005)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        signal.signal(signal.SIGALRM, lambda *_: os.kill(os.getpid(), signal.SIGINT))
        words = [random.randbytes(20).hex() for _ in range(200_000)]
        sys.setprofile(interrupt)
        try:
            datdict.build("words.dat", words, memory=1 << 20)
        except KeyboardInterrupt:
            print("interrupted")
    """
    assert run(program, stage) == "interrupted\n"
    assert sorted(os.listdir(tmp_path)) == ["program.py", "words.dat"]
    assert datdict.open(d.path).checksum == d.checksum
