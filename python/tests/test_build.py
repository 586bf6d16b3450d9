"""Building."""

import inspect
import os
import pickle
import re
from pathlib import Path

import pytest

import datdict
from datdict import Entry, Wordlist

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


@pytest.mark.parametrize(
    ("name", "text", "options", "built", "flags"),
    [
        ("a.txt", "he\tmale\r\n# note\nshe\n", {"comment": "#"}, {"fold": "case"}, "--comment=# --fold=case"),
        ("a.csv", "id;term;n\n1;he;5\n", {"word_column": "term", "weight_column": 3}, {}, "--word-column=term --weight-column=3"),
        ("a.txt", "||a.test^\n@@||b.a.test^\n", {"format": "adblock"}, {}, "--format=adblock"),
        ("a.txt", "10.0.0.0/8 ; note\n", {}, {"keys": "ip"}, "--keys=ip"),
        ("a.txt", "hé\n", {"encoding": "binary"}, {}, "--encoding=binary"),
        ("a.txt", "hé\n", {}, {"binary": True}, "--encoding=binary"),
        ("a.txt", "he\nshe\n", {}, {"exclude": Wordlist("he.txt")}, "--exclude=he.txt"),
        ("a.txt", "he\nshe\n", {}, {"only": Wordlist("he.txt")}, "--only=he.txt"),
    ],
)
def test_wordlists_are_read_as_by_datc(tmp_path, monkeypatch, command, name, text, options, built, flags):
    monkeypatch.chdir(tmp_path)
    Path(name).write_text(text)
    Path("he.txt").write_text("he\n")
    assert command("datc", name, "-o", "theirs.dat", *flags.split()).returncode == 0
    datdict.build("ours.dat", Wordlist(name, **options), **built)
    assert Path("ours.dat").read_bytes() == Path("theirs.dat").read_bytes()


def test_wordlist_has_every_flag_for_reading(command):
    flags = set(re.findall(r"(?m)^ +(?:-\w, )?--([a-z-]+)", command("datc", "--help").stdout.decode()))
    ours = {name.replace("_", "-") for name in inspect.signature(Wordlist).parameters} - {"path"}
    assert ours <= flags
    for name in ours - {"comment", "format"}:  # each reaches the engine, which refuses a name that it does not know
        default = inspect.signature(Wordlist).parameters[name.replace("-", "_")].default
        with pytest.raises((FileNotFoundError, ValueError), match="^(?!.*json:)"):
            datdict.compile(Wordlist("absent", **{name.replace("-", "_"): 1 if default == 0 else "1"}))


def test_faults_of_wordlists(tmp_path):
    path = tmp_path / "list.txt"
    path.write_bytes(b"he\n\xfd she\nit\nwe\n")
    with pytest.raises(ValueError, match=r"list.txt.*2"):
        datdict.compile(Wordlist(path))
    with pytest.warns(UserWarning, match="list.txt") as caught:
        assert list(datdict.compile(Wordlist(path, skip_bad_lines=True))) == ["he", "it", "we"]
    assert caught[0].filename == __file__
    with open(path, "rb") as file, pytest.raises(TypeError, match="Wordlist"):
        datdict.compile(file)
    with pytest.warns(UserWarning, match="Wordlist") as caught:
        datdict.compile(["he\n", "she\n", "it"])
    assert caught[0].filename == __file__


def test_only_a_dictionary_is_overwritten(tmp_path):
    path = tmp_path / "list.txt"
    path.write_text("he\n")
    with pytest.raises(FileExistsError, match="force=True"):
        datdict.build(path, ["x"])
    with pytest.raises(FileExistsError, match="overwrite the wordlist"):
        datdict.build(path, Wordlist(path), force=True)
    assert path.read_text() == "he\n"
    assert datdict.build(path, ["x"], force=True) == 1


@pytest.mark.parametrize(
    ("entries", "options"),
    [
        (
            [Entry("US", weight=3, values=["a", "b"]), "darn*"],
            {"fold": "case,accents", "wildcards": True, "exact_capitals": True},
        ),
        (["a-1"], {"ignore": "punct", "ignore_chars": "x", "fold_map": {"1": "i"}, "meta": {"source": "test"}}),
        (["@@a.test", "b.test"], {"keys": "domain"}),
        ([b"\xff"], {"binary": True}),
    ],
)
def test_a_dictionary_lends_its_entries_and_options(make, entries, options):
    old = make(entries, **options)
    for source in (old, datdict.compile(entries, **options), Wordlist(old.path)):
        assert make(source, "copy.dat").checksum == old.checksum
    assert datdict.compile(old, compact=True).digest() == old.digest()


def test_given_options_win(make):
    old = make(["US"], fold="case", exact_capitals=True, fold_map={"1": "i"}, meta={"a": "1", "b": "2"})
    info = datdict.compile(old, fold="width", fold_map={"0": "o"}, meta={"b": "3"}).info
    assert (info["fold"], info["fold_map"], info["meta"], info["words"]) == (("width",), {"0": "o"}, {"a": "1", "b": "3"}, 1)


def test_compiling_in_memory(d, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path / "absent"))
    own = datdict.compile(d.complete(""), fold="case")
    copy = pickle.loads(pickle.dumps(own))
    assert (copy.checksum, copy.path, repr(copy), copy["HE"]) == (d.checksum, "", "<datdict.Dict in memory>", d["he"])
    own.close()
    with pytest.raises(datdict.ClosedError):
        own.scan("he")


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
        (["a"], {"folds": "case"}, TypeError, "'folds'"),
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
            # The entries are added soon after the first _work, and the only _ask starts to compile.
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
