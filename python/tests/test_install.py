"""Both ways of installing, each in a new virtual environment outside the checkout, and the manual."""

import doctest
import importlib.metadata
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import datdict

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs/python.md"


def examples(page):
    return re.findall(r"(?ms)^```python\n(.*?)^```$", page.read_text())


def wheel(tmp_path):
    [path] = ROOT.glob("dist/datdict-*.whl")
    return ["--no-index", path]


def git_url(tmp_path):
    """Commit the files of the checkout, as they are now, to a repository of their own."""
    repository = tmp_path / "repository"
    listed = subprocess.check_output(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], cwd=ROOT, text=True)
    for name in listed.split("\0"):
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    for args in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test"]):
        subprocess.run(git + args, check=True)
    return [f"git+{repository.as_uri()}"]


@pytest.mark.parametrize("source", [wheel, git_url])
def test_install(tmp_path, run, source):
    scripts = tmp_path / "venv/bin"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", scripts.parent], check=True)
    pip = [sys.executable, "-m", "pip", "--python", scripts / "python"]
    subprocess.run([*pip, "install", "--quiet", *source(tmp_path)], cwd=tmp_path, check=True)
    assert re.fullmatch(r"datdict==\S+\n", subprocess.check_output([*pip, "list", "--format=freeze"], text=True))

    # In an example, a comment after a print is its output.
    programs = examples(PAGE) + examples(ROOT / "README.md")
    assert programs
    for program in programs:
        assert run(program, python=scripts / "python").splitlines() == re.findall(r"(?m)^ *print\(.*\)  +# (.*)$", program)

    subprocess.run([scripts / "datc", "-q", "-", "-o", "one.dat"], input=b"one\n", cwd=tmp_path, check=True)
    assert subprocess.check_output([scripts / "datq", "list", "one.dat"], cwd=tmp_path) == b"one\t0\n"


def test_the_metadata(command):
    metadata = importlib.metadata.distribution("datdict")
    assert metadata.version == datdict.__version__ == command("datq", "--version").stdout.split()[1].decode()
    notices, named = metadata.read_text("extra_metadata/NOTICES"), metadata.metadata["License-Expression"].split(" AND ")
    phrases = {
        "MIT-0": "MIT No Attribution",
        "MIT": "Permission is hereby granted",
        "BSD-3-Clause": "Neither the name",
        "Apache-2.0": "Apache License",
    }
    assert sorted(named) == sorted(name for name, phrase in phrases.items() if phrase in notices)
    assert all(any(phrase.lower() in notice.lower() for phrase in phrases.values()) for notice in notices.split("\n==== "))


def test_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sessions = "\n".join(re.findall(r"(?ms)^```pycon\n(.*?)^```$", PAGE.read_text()))
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(sessions, {}, PAGE.name, None, 0))
    assert tried and not failed


def test_importing_and_opening_load_nothing_slow(d, run):
    program = """
        import sys
        before = set(sys.modules)
        import datdict
        datdict.open("words.dat")["he"], datdict.open("words.dat").has_match_column(["he"])
        slow = {"numpy", "pandas", "polars", "pyarrow", "typing", "re", "json", "enum", "tempfile", "threading"}
        print(*slow & set(sys.modules) - before)
    """
    assert run(program) == "\n"


def test_type_hints(tmp_path):
    (tmp_path / "user.py").write_text(
        "import datdict\n"
        "datdict.build('a.dat', {'he': ['x']})\n"
        "with datdict.open('a.dat') as d:\n"
        "    ends: list[int] = [end for _, end, _ in d.scan('he', allow=d)]\n"
        "    far: int = d.complete('h', distance=1)[0].distance + len(d['he'].word.upper() + d.segment('he')[0])\n"
        "    d.scan('he', mode='first')\n"
    )
    done = subprocess.run([sys.executable, "-m", "mypy", "--strict", "user.py"], cwd=tmp_path, capture_output=True, text=True)
    assert re.findall(r"user.py:(\d+): error", done.stdout) == ["6"], done.stdout
