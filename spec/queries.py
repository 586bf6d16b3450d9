"""From a query to a name or an address, as RULES.md says.

Usage: python3 spec/queries.py testdata/queries      checks the cases in that folder

Python has no copy of the table of UTS 46, so this derives it from the properties that it was
made from. That differs for a few rare characters. A real reader should use an IDNA library.
"""

import ipaddress
import json
import re
import sys
import unicodedata
from pathlib import Path

NAME = re.compile(r"[a-z0-9_-]{1,63}(\.[a-z0-9_-]{1,63})*")
SPACE = "\t\n\v\f\r \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
IGNORED = re.compile(
    "[\xad\u034f\u180b-\u180d\u180f\u200b\u2060\u2064\ufe00-\ufe0f\ufeff\U0001bca0-\U0001bca3\U000e0100-\U000e01ef]"
)
DOTS = ".\u3002\uff0e\uff61"
NON_JOINER, JOINER = "\u200c", "\u200d"
VIRAMA = 9  # a combining class


def trimmed(query: bytes) -> str:
    return query.decode(errors="replace").strip(SPACE)


def map_char(char: str) -> str:
    """What a character becomes. One that is disallowed raises ValueError."""
    if char in DOTS:
        return "."
    if char in "ßς" + NON_JOINER + JOINER:
        return char
    if IGNORED.match(char):
        return ""
    mapped = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", char).casefold())
    if unicodedata.category(char)[0] in "CZ" or char in "\ufffc\ufffd" or any(c in DOTS for c in mapped):
        raise ValueError(char)
    return mapped


def joiner_fits(label: str, at: int) -> bool:
    """Letters of the Arabic script stand in for the joining types, which Python lacks."""
    if at > 0 and unicodedata.combining(label[at - 1]) == VIRAMA:
        return True
    before, after = ([c for c in side if unicodedata.category(c) != "Mn"] for side in (label[:at], label[at + 1 :]))
    neighbours = before[-1:] + after[:1]
    return label[at] == NON_JOINER and [unicodedata.bidirectional(c) for c in neighbours] == ["AL", "AL"]


def mapped_text(text: str) -> str:
    return unicodedata.normalize("NFC", "".join(map(map_char, text)))


def ascii_label(label: str) -> str:
    """The ASCII form of a mapped label. One that is not valid raises ValueError."""
    if label.startswith("xn--"):
        label = label[4:].encode("ascii").decode("punycode")
        if label.isascii() or label.startswith("xn--") or mapped_text(label) != label:
            raise ValueError(label)
    if label.isascii():
        return label
    joiners = [at for at, char in enumerate(label) if char in NON_JOINER + JOINER]
    if len(label) > 63 or unicodedata.category(label[0])[0] == "M" or not all(joiner_fits(label, at) for at in joiners):
        raise ValueError(label)
    return "xn--" + label.encode("punycode").decode()


def name_of(query: bytes) -> str:
    """The name that a query stands for, or "" if there is none."""
    text = trimmed(query)
    if not text.isascii():
        try:
            text = ".".join(map(ascii_label, mapped_text(text).split(".")))
        except ValueError:
            return ""
    name = text.lower().removesuffix(".")
    return name if len(name) <= 253 and NAME.fullmatch(name) else ""


def address_of(query: bytes) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    """The address that a query stands for, if any."""
    text, percent, zone = trimmed(query).partition("%")
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    if isinstance(address, ipaddress.IPv4Address):
        return None if percent else address
    return None if percent and not zone else address.ipv4_mapped or address


def main(folder: Path) -> int:
    passed = failed = 0
    for file, read in ("names.json", name_of), ("addresses.json", address_of):
        for query, want in json.loads((folder / file).read_bytes()).items():
            got = str(read(query.encode()) or "")
            if got == want:
                passed += 1
            else:
                failed += 1
                print(f"FAIL {query!a}: got {got!r}, want {want!r}")
    print(f"queries: {passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
