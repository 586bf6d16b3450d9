"""Digests, patches, and serving a file that changes."""

import gzip
import http.client
import os
import pickle
import queue
import socket
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import datdict


def test_patches_are_those_of_the_commands(d, make, command, tmp_path):
    new = make({"he": ["pronoun", b"\xff"], "it": None}, "new.dat", fold="case")
    text = datdict.diff(d, new.path)
    assert text.encode("utf-8", "surrogateescape") == command("datq", "diff", d.path, new.path).stdout
    assert new.digest() in text and new.digest() != d.digest()
    assert datdict.patch(datdict.compile(d), gzip.compress(text.encode()), tmp_path / "other.dat.zst") == 2
    assert datdict.open(tmp_path / "other.dat.zst").info["compressed"]
    assert datdict.patch(d, text, d.path) == 2
    assert datdict.open(d.path).checksum == new.checksum


def test_patches_that_fail(d, make, tmp_path):
    new = make(["it"], "new.dat", fold="case")
    text, other = datdict.diff(d, new), tmp_path / "list.txt"
    for old, patch in [(d, text[:-20]), (make(["we"], "third.dat", fold="case"), text)]:
        with pytest.raises(datdict.PatchError):
            datdict.patch(old, patch, d.path)
    with pytest.raises(datdict.PatchError):
        datdict.diff(d, datdict.compile(["it"]))
    other.write_text("words\n")
    with pytest.raises(FileExistsError):
        datdict.patch(d, text, other)
    assert datdict.open(d.path).checksum == d.checksum


def test_no_update_is_lost(d):
    text = datdict.diff(d, datdict.compile(["it"], fold="case"))
    datdict.build(d.path, ["other"])
    for update in (lambda: datdict.patch(d, text, d.path), lambda: datdict.build(d.path, d, exclude=["he"])):
        with pytest.raises(datdict.ChangedError):
            update()
    assert list(datdict.open(d.path)) == ["other"]


def test_reloading(d, tmp_path):
    live, slow = datdict.Reloader(d.path, interval=0), datdict.Reloader(d.path, interval=1000)
    first = live.current
    assert live.current is first
    datdict.build(d.path, ["other"])
    assert "other" in live.current and "he" in first and "he" in slow.current
    assert "other" in pickle.loads(pickle.dumps(slow)).current

    (tmp_path / "cut").write_bytes(Path(d.path).read_bytes()[:-9])
    os.replace(tmp_path / "cut", d.path)
    with pytest.warns(RuntimeWarning, match="stays in service") as caught:
        assert "other" in live.current and "other" in live.current
    assert len(caught) == 1 and isinstance(live.error, datdict.CorruptError)
    with pytest.raises(datdict.CorruptError):
        slow.reload()

    datdict.build(d.path, ["third"])
    with live:
        assert "third" in live.current and live.error is None
    with pytest.raises(datdict.ClosedError):
        live.current.scan("x")


def test_gunicorn_serves_a_patched_file(tmp_path):
    application = """
        import os, datdict
        live = datdict.Reloader("words.dat", interval=0.01)
        live.current.scan("the engine runs before the fork")

        def app(environ, start):
            start("200 OK", [])
            return [live.current.replace(f"{os.getpid()} cat".encode())]
    """
    (tmp_path / "service.py").write_text(textwrap.dedent(application))
    path, editions = tmp_path / "words.dat", 20
    datdict.build(path, {"cat": "0"})
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor(4) as clients:
        flags = ["--preload", "--workers=3", "--threads=2", "--no-control-socket", f"--bind=fd://{listener.fileno()}"]
        server = subprocess.Popen(
            [sys.executable, "-m", "gunicorn", *flags, "service:app"], cwd=tmp_path, pass_fds=[listener.fileno()]
        )

        def ask_until_the_last():
            answers = []
            while not answers or answers[-1][1] != editions:
                assert len(answers) < 100_000
                connection = http.client.HTTPConnection(*listener.getsockname(), timeout=60)
                connection.request("GET", "/")
                response = connection.getresponse()
                assert response.status == 200
                answers.append(tuple(map(int, response.read().split())))
                seen.put(answers[-1][1])
                connection.close()
            return answers

        try:
            seen = queue.Queue()
            asking = [clients.submit(ask_until_the_last) for _ in range(4)]
            for edition in range(editions):
                while seen.get(timeout=60) != edition:
                    pass
                datdict.patch(path, datdict.diff(path, datdict.compile({"cat": str(edition + 1)})), path)
            workers = {worker for client in asking for worker, _ in client.result()}
        finally:
            server.terminate()
        assert server.wait(60) == 0 and len(workers) > 1 and server.pid not in workers
