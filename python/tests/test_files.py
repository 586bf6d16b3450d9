"""Files that are missing, damaged, cut or closed."""

import contextlib
import gc
import mmap
import os
import random
import threading
import zlib
from pathlib import Path

import pyarrow
import pytest

import datdict


def queries(d):
    text = "ushers in 北京大学 " * 3
    return [
        lambda: "she" in d,
        lambda: d.get("she"),
        lambda: d.entry(0),
        lambda: list(d),
        lambda: d.prefixes("hers"),
        lambda: d.complete("h", top=2),
        lambda: d.complete("h", distance=1),
        lambda: d.fuzzy("hse"),
        lambda: d.match("h.*"),
        lambda: list(d.scan(text)),
        lambda: d.scan_many([text, text]),
        lambda: d.has_match(text),
        lambda: d.count(text),
        lambda: d.replace(text.encode(), mask="*"),
        lambda: d.segment(text),
        lambda: d.replace_column(pyarrow.array([text] * 3), mask="*"),
        lambda: d.scan_column(pyarrow.array([text])).validate(full=True),
        d.digest,
        d.verify,
    ]


def test_files_that_do_not_open(tmp_path, make):
    with pytest.raises(FileNotFoundError) as missing:
        datdict.open(tmp_path / "absent")
    assert missing.value.filename == str(tmp_path / "absent")
    with pytest.raises(IsADirectoryError):
        datdict.open(tmp_path)
    with pytest.raises(datdict.CorruptError, match="test_files.py"):
        datdict.open(__file__)
    with pytest.raises(TypeError):
        datdict.open(3)
    with pytest.raises(datdict.TooLargeError):
        datdict.open(make(["he"], "packed.dat.zst").path, max_size=100)

    later = bytearray(Path(make(["he"]).path).read_bytes())
    later[8] += 1  # the major version
    header = later[: int.from_bytes(later[12:16], "little")]
    later[16:20] = zlib.crc32(header[:16] + header[20:]).to_bytes(4, "little")
    (tmp_path / "later.dat").write_bytes(later)
    with pytest.raises(datdict.VersionError, match="upgrade"):
        datdict.open(tmp_path / "later.dat")


def test_paths(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path in ("北京.dat", b"\xff.dat", Path("words.dat")):
        datdict.build(path, ["he"])
        assert datdict.open(path).path == str(tmp_path / os.fsdecode(path))


def test_closed(d, make):
    other = make(["he"], "other.dat")
    with d:
        matches = d.scan("he")
    d.close()
    assert matches == [(0, 2, 0)]
    for query in (*queries(d), d.__reduce__, lambda: other.scan("he", allow=d)):
        with pytest.raises(datdict.ClosedError, match="words.dat"):
            query()


def test_closed_under_a_query(make):
    path, text = make(["he", "she"]).path, "ushers " * 100000
    for _ in range(20):
        d, started, ends = datdict.open(path), threading.Event(), []

        def scan(d=d, started=started, ends=ends):
            with pytest.raises(datdict.ClosedError):
                while len(d.scan(text)) == 200000:
                    started.set()
            ends.append("closed")

        thread = threading.Thread(target=scan)
        thread.start()
        assert started.wait(60)
        d.close()
        thread.join()
        assert ends == ["closed"]


@pytest.mark.parametrize("size", [0, 100])
def test_cut(d, size):
    os.truncate(d.path, size)
    for query in queries(d):
        with pytest.raises(datdict.CorruptError, match="cut"):
            query()


@pytest.mark.parametrize("size", [100, 100_000])
def test_a_text_that_was_cut(d, tmp_path, size):
    (tmp_path / "text").write_bytes(b"she " * size)
    with open(tmp_path / "text", "r+b") as file, mmap.mmap(file.fileno(), 0) as text:
        file.truncate(0)
        for query in (d.scan, d.has_match, d.count, d.segment, d.get, d.replace, lambda text: d.replace(text, max)):
            with pytest.raises(OSError, match="the text cannot be read"):
                query(text)
    assert "she" in d


@pytest.mark.parametrize("compact", [False, True])
def test_damaged(d, make, tmp_path, compact):
    sound = Path(make(d.complete(""), "sound.dat", compact=compact).path).read_bytes()
    rng, path, opened = random.Random(1), tmp_path / "damaged.dat", 0
    for _ in range(300):
        data = bytearray(sound)
        for at in rng.sample(range(16, len(data)), 3):
            data[at] ^= rng.randrange(1, 256)
        path.write_bytes(data)
        with contextlib.suppress(datdict.CorruptError), datdict.open(path) as damaged:
            opened += 1
            for query in queries(damaged):
                with contextlib.suppress(datdict.CorruptError):
                    query()
        with pytest.raises(datdict.CorruptError):
            datdict.open(path, verify=True)
    assert opened > 10


def test_a_replaced_file_stays_open(d):
    datdict.build(d.path, ["other"])
    assert "she" in d and "other" in datdict.open(d.path)


def test_dropping_a_dictionary_closes_it(make):
    d = make(["he"])
    path = d.path

    def uses():
        return Path("/proc/self/maps").read_text().count(path) + sum(
            str(fd.resolve()) == path for fd in Path("/proc/self/fd").iterdir()
        )

    assert uses() == 2
    del d
    gc.collect()
    assert uses() == 0
