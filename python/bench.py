"""Measures the package beside its peers, in one run, and checks that their answers agree.

`make bench-python` runs it, and BENCH='lookup lines' chooses groups. Contenders take turns, and the
best round of each counts. The ratio is the best peer's time over datdict's.
"""

import argparse
import gc
import logging
import math
import multiprocessing
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import ahocorasick
import ahocorasick_rs
import daachorse
import flashtext
import flashtext2
import jieba
import marisa_trie
import numpy
import rjieba

import datdict

Found = tuple[int, int, str]
Work = Callable[[], object]

TEXT_SIZE = 1_000_000  # characters
WORKERS = 8
ROWS, ROW_SIZE = 1_000_000, 50


@dataclass
class Scanner:
    """A library's call for all overlapping matches in a str."""

    name: str
    call: Callable[..., Iterable[Any]]
    read: Callable[[Any], Found]  # one of its matches, for comparing
    # Each library's loop is written out, since a wrapper would cost as much as a short scan.
    each_line: Callable[[list[str]], None]


def datdict_lines(d: datdict.Dict, lines: list[str]) -> None:
    for line in lines:
        for _start, _end, _id in d.scan(line):
            pass


def datdict_many(d: datdict.Dict, lines: list[str]) -> None:
    for matches in d.scan_many(lines):
        for _start, _end, _id in matches:
            pass


def pyahocorasick_lines(automaton: Any, lines: list[str]) -> None:
    for line in lines:
        for _last, _id in automaton.iter(line):
            pass


def rust_lines(automaton: Any, lines: list[str]) -> None:
    for line in lines:
        for _id, _start, _end in automaton.find_matches_as_indexes(line, True):
            pass


def daachorse_lines(automaton: Any, lines: list[str]) -> None:
    for line in lines:
        for _start, _end, _id in automaton.find_overlapping(line):
            pass


def peers_for(words: list[str]) -> list[Scanner]:
    c = ahocorasick.Automaton(ahocorasick.STORE_ANY)
    for number, word in enumerate(words):
        c.add_word(word, number)
    c.make_automaton()
    rust = ahocorasick_rs.AhoCorasick(words)
    double = daachorse.CharwiseDoubleArrayAhoCorasick(words)
    return [
        Scanner(
            "pyahocorasick",
            lambda text: list(c.iter(text)),
            lambda m: (m[0] + 1 - len(words[m[1]]), m[0] + 1, words[m[1]]),
            partial(pyahocorasick_lines, c),
        ),
        Scanner(
            "ahocorasick-rs",
            partial(rust.find_matches_as_indexes, overlapping=True),
            lambda m: (m[1], m[2], words[m[0]]),
            partial(rust_lines, rust),
        ),
        Scanner("daachorse", double.find_overlapping, lambda m: (m[0], m[1], words[m[2]]), partial(daachorse_lines, double)),
    ]


def digest(results: Iterable[Iterable[Any]], read: Callable[[Any], Found]) -> list[int]:
    """Return a number for the matches of each text, whatever their order."""
    return [sum(hash(read(match)) for match in matches) for matches in results]


def each(call: Callable[..., str], rows: list[str]) -> list[str]:
    return list(map(call, rows))


def agree(what: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        sys.exit(f"{what}: the answers differ")


def private_memory() -> int:
    """Return the bytes that only this process holds. A copy of the engine counts in full."""
    total = 0
    for mapping in re.split(r"(?m)^(?=[0-9a-f]+-[0-9a-f]+ )", Path("/proc/self/smaps").read_text()):
        fields = "Size" if "memfd:datdict" in mapping else "Private_Clean|Private_Dirty"
        total += sum(map(int, re.findall(rf"(?m)^(?:{fields}): +(\d+) kB", mapping)))
    return total << 10


class Bench:
    """The groups, and the files and automata that they share."""

    def __init__(self, corpora: Path, work: Path, rounds: int) -> None:
        self.corpora, self.work, self.rounds = corpora, work, rounds
        self.words, self.dictionary, self.peers = cache(self._words), cache(self._dictionary), cache(self._peers)

    def _words(self, language: str, size: int | None) -> list[str]:
        return (self.corpora / f"{language}.words").read_text("utf-8").split("\n")[:-1][:size]

    def _dictionary(self, language: str, size: int | None) -> datdict.Dict:
        path = self.work / f"{language}-{size}.dat"
        datdict.build(path, self.words(language, size))
        return datdict.open(path)

    def _peers(self, language: str, size: int | None) -> list[Scanner]:
        return peers_for(self.words(language, size))

    def text(self, language: str) -> str:
        return (self.corpora / f"{language}.txt").read_text("utf-8")[:TEXT_SIZE]

    def race(self, unit: str, count: int, ours: dict[str, tuple[Work, float]], peers: dict[str, Work]) -> None:
        """Print a row for each of our calls, which has a target, in nanoseconds a unit."""
        contenders = {name: work for name, (work, _) in ours.items()} | peers
        best = dict.fromkeys(contenders, math.inf)
        gc.collect()
        gc.freeze()  # so that nobody pays for visiting the benchmark's own lists
        for _ in range(self.rounds):
            for name, work in contenders.items():
                start = time.perf_counter()
                result = work()
                best[name] = min(best[name], (time.perf_counter() - start) * 1e9 / count)
                del result
        beside = ", ".join(f"{name} {best[name]:,.1f}" for name in peers)
        for name, (_, target) in ours.items():
            ratio = min(best[peer] for peer in peers) / best[name]
            row(name, f"{best[name]:,.1f} ns a {unit}", beside, f"{ratio:.2f}×", f"{target:.2g}×", ratio >= target)

    def check_scans(self, language: str, size: int | None, texts: list[str]) -> int:
        """Compare every way of scanning some texts, and return how many matches they have."""
        d = self.dictionary(language, size)
        words, found = list(d), [d.scan(text) for text in texts]
        ours = digest(found, lambda m: (m[0], m[1], words[m[2]]))
        agree("scan_many", found, d.scan_many(texts))
        for peer in self.peers(language, size):
            agree(peer.name, ours, digest(map(peer.call, texts), peer.read))
        return sum(map(len, found))

    def lookup(self) -> None:
        words, d = self.words("en", None), self.dictionary("en", None)
        trie = marisa_trie.Trie(words)
        # A text repeats its words, so their states stay in the caches. The list's own do not.
        kinds = {
            "the words of a text": re.findall(r"\w+", self.text("en")),
            "random words, half of them changed": [word if i % 2 else word[:-1] + "q" for i, word in enumerate(words[:300_000])],
        }

        def ask(container: Any, queries: list[str]) -> list[bool]:
            return [word in container for word in queries]

        for kind, queries in kinds.items():
            ours, theirs = partial(ask, d, queries), partial(ask, trie, queries)
            agree("marisa-trie", ours(), theirs())
            self.race("word", len(queries), {f"`word in d`, {kind}": (ours, 1.5)}, {"marisa-trie": theirs})

    def matches(self) -> None:
        for language in ("en", "zh"):
            self._matches(language)

    def _matches(self, language: str) -> None:
        d, text = self.dictionary(language, None), self.text(language)
        count, title = self.check_scans(language, None, [text]), f"All matches, {len(d):,} words, {language}"

        def through_buffer() -> int:
            return int(numpy.asarray(d.scan(text)).sum())

        agree("the buffer", through_buffer(), sum(map(sum, d.scan(text).tolist())))
        ours: dict[str, tuple[Work, float]] = {
            f"{title}, as a list of tuples": (lambda: d.scan(text).tolist(), 1.5),
            f"{title}, summed through the buffer": (through_buffer, 5),
        }
        self.race("match", count, ours, {peer.name: partial(peer.call, text) for peer in self.peers(language, None)})

    def lines(self) -> None:
        lines = self.text("en").split("\n")
        for size in (100, 5000, None):
            d = self.dictionary("en", size)
            self.check_scans("en", size, lines)
            ours: dict[str, tuple[Work, float]] = {
                f"A call a line, {len(d):,} words": (partial(datdict_lines, d, lines), 1),
                f"`scan_many`, {len(d):,} words": (partial(datdict_many, d, lines), 2),
            }
            self.race("line", len(lines), ours, {peer.name: partial(peer.each_line, lines) for peer in self.peers("en", size)})

    def rows_of_text(self) -> list[str]:
        """Return rows of English, each of the whole words that fit a size."""
        text = " ".join((self.corpora / "en.txt").read_text("utf-8").split())
        rows = [row.strip() for row in re.findall(rf".{{1,{ROW_SIZE + 3}}} ", text)]
        return (rows * (ROWS // len(rows) + 1))[:ROWS]

    def whole_words(self) -> None:
        # The peers' words are of ASCII letters, digits and underscores, and the Rust port also keeps 's and 1.5 whole.
        lines = [re.sub(r"[^A-Za-z ]", " ", row) for row in self.rows_of_text()[:100_000]]
        for size in (500, 20_000):
            names = list({name.lower(): name for name in self.words("names", size)}.values())
            d, python, rust = (
                datdict.compile(names, fold="case"),
                flashtext.KeywordProcessor(),
                flashtext2.KeywordProcessor(False),
            )
            for name in names:
                python.add_keyword(name, "[NAME]")
                rust.add_keyword(name, "[NAME]")
            ours = partial(each, lambda line, d=d: d.replace(line, "[NAME]", words=True), lines)
            for name, peer in {"flashtext": python, "flashtext2": rust}.items():
                theirs = partial(each, lambda line, peer=peer: peer.replace_keywords(line), lines)
                agree(name, ours(), theirs())
                self.race("row", len(lines), {f"`replace` whole words in any case, {size:,} names": (ours, 1)}, {name: theirs})

    def rows(self) -> None:
        rows = self.rows_of_text()[:200_000]
        for size in (500, 50_000):
            self._rows(self.dictionary("names", size), rows, self.words("names", size))

    def _rows(self, d: datdict.Dict, rows: list[str], names: list[str]) -> None:
        ours: dict[str, tuple[Work, float]] = {
            f"`replace` for each row, {len(d):,} names": (lambda: any(d.replace(row, "[NAME]") is None for row in rows), 0.5),
            f"`count` for each row, {len(d):,} names": (lambda: any(d.count(row) is None for row in rows), 0.5),
        }
        self.race("row", len(rows), ours, {"`scan`": lambda: any(d.scan(row) is None for row in rows)})
        names = names * (len(rows) // len(names))
        ids = [d[name].id for name in names]
        ours = {
            f"`entry(id)`, {len(d):,} names": (lambda: all(d.entry(id) for id in ids), 1 / 3),
            f"`d[word]`, {len(d):,} names": (lambda: all(d[name] for name in names), 1 / 3),
        }
        self.race("word", len(names), ours, {"`in`": lambda: all(name in d for name in names)})

    def columns(self) -> None:
        os.environ["POLARS_MAX_THREADS"] = "1"
        import polars

        column = polars.Series(self.rows_of_text())
        for size, target in ((500, 1.5), (50_000, 3)):
            self._columns(column, size, target)

        column, names = column.str.replace_all(r"[^ -~]", "?"), self.words("names", 500)
        d, expression = datdict.compile(names, fold="case"), rf"(?i)\b(?:{'|'.join(names)})\b"
        self._race_column(
            "`replace_column`, whole words in any case, 500 names",
            partial(d.replace_column, column, "[NAME]", words=True, jobs=1),
            {"polars `replace_all`": partial(column.str.replace_all, expression, "[NAME]")},
            3,
        )
        self._race_column(
            "`has_match_column`, whole words in any case, 500 names",
            partial(d.has_match_column, column, words=True, jobs=1),
            {"polars `contains`": partial(column.str.contains, expression)},
            3,
        )

    def _columns(self, column: Any, size: int, target: float) -> None:
        # polars prefers the earlier of two names that start alike, so the longer must come first.
        d, names, of = self.dictionary("names", size), sorted(self.words("names", size), key=len, reverse=True), f"{size:,} names"
        replace = partial(d.replace_column, column, "[NAME]", jobs=1)
        self._race_column(
            f"`has_match_column`, {of}",
            partial(d.has_match_column, column, jobs=1),
            {"polars `contains_any`": partial(column.str.contains_any, names)},
            target,
        )
        theirs = partial(column.str.replace_many, names, ["[NAME]"], leftmost=True)
        self._race_column(f"`replace_column`, {of}", replace, {"polars `replace_many`": theirs}, target)
        self._race_column(f"`replace_column` on two cores, {of}", partial(replace, jobs=2), {"one core": replace}, 1.7)
        scan = partial(d.scan_column, column, mode="longest", jobs=1)
        extract = partial(column.str.extract_many, names, leftmost=True)
        agree("extract_many", [[match["word"] for match in row] for row in scan().to_list()], extract().to_list())
        self.race("row", len(column), {f"`scan_column`, {of}": (scan, target)}, {"polars `extract_many`": extract})

    def _race_column(self, title: str, ours: Callable[[], Any], peers: dict[str, Callable[[], Any]], target: float) -> None:
        for name, theirs in peers.items():
            agree(name, ours().equals(theirs()), True)
        self.race("row", ROWS, {title: (ours, target)}, dict(peers))

    def segment(self) -> None:
        rows = map(str.split, (self.corpora / "raw-jieba.txt").read_text("utf-8").splitlines())
        datdict.build(self.work / "jieba.dat", (datdict.Entry(word, weight=int(weight)) for word, weight, _ in rows))
        d, lines = datdict.open(self.work / "jieba.dat"), self.text("zh")[: TEXT_SIZE // 2].split("\n")
        jieba.setLogLevel(logging.ERROR)
        jieba.dt.tmp_dir = str(self.work)
        # Neither peer guesses unknown words here, as datdict does not.
        peers: dict[str, tuple[Callable[[str], list[str]], Work, float]] = {
            "jieba": (partial(jieba.lcut, HMM=False), lambda: [jieba.lcut(line, HMM=False) for line in lines], 10),
            "rjieba": (partial(rjieba.cut, hmm=False), lambda: [rjieba.cut(line, False) for line in lines], 1),
        }
        # They group other characters in their own ways, and paths of equal probability may tie otherwise.
        runs = re.findall("[\u4e00-\u9fd5]+", "\n".join(lines))
        for name, (cut, work, target) in peers.items():
            same = sum(d.segment(run) == cut(run) for run in runs) / len(runs)
            agree(f"{name}, which cuts {same:.2%} of the runs of Han alike", same > 0.99, True)
            title = f"`segment`, a call a line; {same:.2%} of Han runs alike"
            self.race(
                "character", sum(map(len, lines)), {title: (lambda: [d.segment(line) for line in lines], target)}, {name: work}
            )

    def start(self) -> None:
        program = (
            "import sys, time; start = time.perf_counter(); import datdict; "
            "assert sys.argv[2] in datdict.open(sys.argv[1]); print(time.perf_counter() - start)"
        )
        command = [sys.executable, "-c", program, self.dictionary("en", None).path, self.words("en", None)[0]]
        inside, whole = [], []
        for _ in range(3 * self.rounds):
            start = time.perf_counter()
            inside.append(float(subprocess.check_output(command)) * 1e3)
            whole.append((time.perf_counter() - start) * 1e3)
        median, beside = statistics.median(inside), f"the whole process: {statistics.median(whole):.1f} ms"
        row("Import, open and a first answer (median)", f"{median:.1f} ms", beside, "", "under 15 ms", median < 15)

    def workers(self) -> None:
        d, lines = self.dictionary("en", None), self.text("en").split("\n")

        def count(scan: Callable[[str], Any]) -> int:
            return sum(1 for line in lines for _ in scan(line))

        # Python's own is what a worker comes to hold by going through the lines with no dictionary.
        own = min(memory for _, memory in self._in_workers(partial(count, lambda line: ())))
        answers, memories = zip(*self._in_workers(partial(count, d.scan)), strict=True)
        agree("the workers", answers, (count(d.scan),) * WORKERS)
        most = (max(memories) - own) / 1e6
        title, beside = f"{WORKERS} forked workers, {len(d):,} words", f"Python's own: {own / 1e6:.1f} MB"
        row(title, f"{most:.1f} MB private each", beside, "", "under 15 MB", most < 15)

    def _in_workers(self, work: Work) -> Iterator[tuple[object, int]]:
        context = multiprocessing.get_context("fork")
        together, results = context.Barrier(WORKERS), context.Queue()

        def run() -> None:
            answer = work()
            together.wait(120)
            results.put((answer, private_memory()))
            together.wait(120)

        gc.collect()
        gc.freeze()
        workers = [context.Process(target=run) for _ in range(WORKERS)]
        for worker in workers:
            worker.start()
        yield from [results.get(timeout=120) for _ in workers]
        for worker in workers:
            worker.join()


# The workers come before any peer is built, so that the process that forks is a small one.
GROUPS = ("start", "workers", "lookup", "matches", "lines", "whole_words", "rows", "columns", "segment")


def row(title: str, ours: str, beside: str, ratio: str, target: str, met: bool) -> None:
    print(f"| {title} | {ours} | {beside} | {ratio} | {target}{'' if met else ': MISSED'} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpora", type=Path, default=Path("bench/corpora"), help="what bench/corpora.sh wrote")
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)} (default: all)")
    args = parser.parse_args()
    if unknown := set(args.groups) - set(GROUPS):
        parser.error(f"there is no group {unknown.pop()}")
    print("| Work | datdict | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as work:
        bench = Bench(args.corpora, Path(work), args.rounds)
        for group in args.groups or GROUPS:
            getattr(bench, group)()


if __name__ == "__main__":
    main()
