"""The tests run against the installed wheel: see `make test-python`."""

import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import datdict
from datdict import Entry


@pytest.fixture
def make(tmp_path):
    """Build and open a dictionary."""

    def make(entries, name="words.dat", **options):
        datdict.build(tmp_path / name, entries, **options)
        return datdict.open(tmp_path / name)

    return make


@pytest.fixture
def d(make):
    """A dictionary whose IDs are: he 0, hers 1, she 2, 北京 3, 大学 4."""
    return make(
        [Entry("he", weight=5, values=["pronoun", "male"]), "hers", Entry("she", weight=9), "北京", "大学"], fold=["case"]
    )


@pytest.fixture
def run(tmp_path):
    """Run a program in an interpreter of its own, which must end well and silently, and return its output."""

    def run(program, *args, python=sys.executable, timeout=300):
        script = tmp_path / "program.py"
        script.write_text(textwrap.dedent(program))
        command = [python, "-Wignore:This process:DeprecationWarning", script, *args]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=timeout)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run


@pytest.fixture
def command():
    """Run datc or datq, as the wheel installed them."""

    def command(name, *args, stdin=b""):
        return subprocess.run([Path(sys.executable).with_name(name), *args], input=stdin, capture_output=True)

    return command
