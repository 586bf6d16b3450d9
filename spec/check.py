"""Check reader.py and the golden files against each other and against the specification.

Usage: python3 spec/check.py testdata/golden/*

It needs the zstd command.
"""

import json
import struct
import subprocess
import sys
import zlib
from pathlib import Path

sys.dont_write_bytecode = True  # Leave no __pycache__ in the source tree.

from reader import Damaged, Dictionary, NewerVersion


class Mismatch(Exception):
    pass


def same(what, got, want):
    if got != want:
        raise Mismatch(f"{what}: got {got!r}, want {want!r}")


def raw(answers, string):
    return string.encode("latin-1" if answers.get("binary") else "utf-8")


def check_entries(d, answers):
    same("keys", d.keys, answers.get("keys", "words"))
    same("words", d.words, len(answers["entries"]))
    for i, entry in enumerate(answers["entries"]):
        same(f"word {i}", d.word(i), raw(answers, entry["word"]))
        same(f"weight {i}", d.weight(i), entry.get("weight", 0))
        same(f"values {i}", d.values(i), [raw(answers, v) for v in entry.get("values", [])])
        same(f"condition {i}", d.condition(i), entry.get("condition", 0))
    same("metadata", d.metadata(), {key.encode(): value.encode() for key, value in answers.get("meta", {}).items()})
    same("top", list(d.top()), answers["top"])
    bounds = range(0, d.words + 1, d.words // 16 + 1)
    for start, end in [(a, b) for a in bounds for b in bounds if a <= b]:
        want = [i for i in answers["top"] if start <= i < end]
        same(f"top from {start} to {end}", list(d.top(start, end)), want)


def check_words(d, answers):
    same("binary", d.binary, answers["binary"])
    same("scan", d.can_scan, answers["scan"])
    for i, entry in enumerate(answers["entries"]):
        same(f"lookup of word {i}", d.lookup(raw(answers, entry["word"])), i)
    for query, i in answers["lookups"].items():
        same(f"lookup of {query!r}", d.lookup(raw(answers, query)), None if i == -1 else i)
    for prefix, ids in answers["prefixes"].items():
        same(f"prefix {prefix!r}", d.prefix_range(raw(answers, prefix)), range(*ids))
    for mode in "all", "longest":
        matches = d.scan(bytes.fromhex(answers["textHex"]), mode) if d.can_scan else []
        same(mode, [list(m) for m in matches], answers[mode])


def check_rules(d, answers):
    for query, ids in answers["covering"].items():
        same(f"rules that cover {query!r}", d.covering(query.encode()), ids)
        same(f"lookup of {query!r}", d.lookup(query.encode()), ids[-1] if ids else None)


def check_filter(d):
    section = d.sections["filter"]
    gram, stride, hash_bits = section[:3]
    same("filter bytes 3 to 7", bytes(section[3:8]), bytes(5))
    for i in range(d.words):
        low_bytes = bytes(c % 256 for c in d.fold(d.word(i)))
        for j in range(stride):
            x = int.from_bytes(low_bytes[j:j + gram], "little")
            h = (((x * 0x9E3779B97F4A7C15) << (64 - 8 * gram)) % 2**64) >> (64 - hash_bits)
            same(f"filter bit {j} of word {i}", (section[8 + h] >> j) & 1, 1)


def check_table(d):
    for s in range(1, d.slots):
        if s != 1 and d.array("units", 8, s) == 0:
            continue  # An unused slot.
        for c in range(d.symbols + 1):
            t = d.next(s, c)
            reports = d.word_id(t) is not None or d.packed("output", t) != 0
            got = d.array("table", 2, (s << d.symbols.bit_length()) + c)
            same(f"table at slot {s}, symbol {c}", got, t | (reports << 15))


def outcome(data):
    try:
        Dictionary(data)
    except Damaged:
        return "damaged"
    except NewerVersion:
        return "newer"
    return "accepted"


def check_damage(data):
    # Every byte of a small file. Of a large one, both ends and some of what lies between.
    step = 1 if len(data) <= 32768 else len(data) // 256 | 1
    for at in {*range(0, len(data), step), *range(len(data))[:512], *range(len(data))[-72:]}:
        flipped = data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1:]
        same(f"byte {at} flipped", outcome(flipped), "damaged")
        same(f"cut to {at} bytes", outcome(data[:at]), "damaged")
    same("a byte appended", outcome(data + b"\0"), "damaged")


def check_versions(data):
    (header,) = struct.unpack_from("<I", data, 12)
    for what, at, byte, want in [
        ("major version 0", 8, 0, "damaged"),
        ("major version 2", 8, 2, "newer"),
        ("minor version 255", 10, 255, "accepted"),
        ("an unknown required feature", 27, 0x80, "newer"),
        ("an unknown optional feature", 31, 0x80, "accepted"),
    ]:
        changed = bytearray(data)
        changed[at] = byte
        checksum = zlib.crc32(changed[:16] + changed[20:header])
        changed[16:20] = changed[-8:-4] = struct.pack("<I", checksum)
        same(what, outcome(bytes(changed)), want)


def recorded_digest(path):
    """Version 1.2 brought the digest, so its folder lists those of the earlier files too."""
    for listing in path.resolve().parent.parent.glob("*/DIGESTS"):
        for line in listing.read_text().splitlines():
            digest, name = line.split()
            if (listing.parent / name).resolve() == path.resolve():
                return digest
    return None


def check_file(path):
    data = path.read_bytes()
    if path.suffix == ".zst":
        data = subprocess.run(["zstd", "-dcq"], input=data, stdout=subprocess.PIPE, check=True).stdout
    d = Dictionary(data)
    answers = json.loads(Path(f"{path}.json").read_bytes())
    check_entries(d, answers)
    same("digest", d.digest(), recorded_digest(path))
    (check_rules if "keys" in answers else check_words)(d, answers)
    if "filter" in d.sections:
        check_filter(d)
    if "table" in d.sections:
        check_table(d)
    check_damage(data)
    check_versions(data)


def check_folder(folder):
    """Report whether all is well."""
    # A dictionary without answers fails, and so do answers without a dictionary.
    paths = {*folder.glob("*.dat"), *folder.glob("*.zst")}
    paths |= {path.with_suffix("") for path in folder.glob("*.json")}
    if not paths:
        print(f"FAIL no golden files in {folder}")
    failed = 0
    for path in sorted(paths):
        try:
            check_file(path)
        except Exception as error:  # Whatever went wrong, go on with the other files.
            failed += 1
            print(f"FAIL {path.name}: {type(error).__name__}: {error}")
        else:
            print(f"ok   {path.name}")
    print(f"{folder}: {len(paths) - failed} passed, {failed} failed")
    return bool(paths) and not failed


def main():
    if len(sys.argv) < 2:
        print(__doc__.strip(), file=sys.stderr)
        return 2
    return 0 if all([check_folder(Path(folder)) for folder in sys.argv[1:]]) else 1


if __name__ == "__main__":
    sys.exit(main())
