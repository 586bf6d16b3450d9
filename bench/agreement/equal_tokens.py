"""Prints how many of jieba's tokens of TEXT are in OURS too, and how many it has.

Usage: equal_tokens.py TEXT OURS, where OURS is what datq segment printed.
"""

import sys
from collections.abc import Iterable
from itertools import accumulate, pairwise
from pathlib import Path

import jieba


def spans(tokens: Iterable[str]) -> set[tuple[int, int]]:
    """Returns where tokens start and end in their line, with white space left out."""
    return set(pairwise(accumulate((len(t) for t in tokens if not t.isspace()), initial=0)))


def main() -> None:
    jieba.setLogLevel("ERROR")
    text, ours = (Path(name).read_bytes().decode().split("\n") for name in sys.argv[1:])
    equal = total = 0
    for line, cut in zip(text, ours, strict=False):
        theirs = spans(jieba.cut(line, HMM=False))
        equal += len(theirs & spans(cut.split()))
        total += len(theirs)
    print(equal, total)


if __name__ == "__main__":
    main()
