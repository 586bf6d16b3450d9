"""The digest of a dictionary's content: PATCH.md."""

import hashlib
from collections.abc import Iterable


def number(n: int) -> bytes:
    return bytes([n]) if n < 0x80 else bytes([n & 0x7F | 0x80]) + number(n >> 7)


def string(data: bytes) -> bytes:
    return number(len(data)) + data


def digest(
    kind: str, folds: int, ignore_chars: bytes, fold_map: bytes, entries: Iterable[tuple[bytes, int, int, list[bytes]]]
) -> str:
    """Each entry is a word, its condition, its weight and its values."""
    total = hashlib.sha256(b"datdict digest 1\n")
    ignore_chars = "".join(sorted(set(ignore_chars.decode()))).encode()
    total.update(string(kind.encode()) + number(folds) + string(ignore_chars) + string(fold_map))
    for word, condition, weight, values in entries:
        total.update(string(word) + bytes([condition]) + number(2 * weight if weight >= 0 else -2 * weight - 1))
        total.update(b"".join(map(string, [*dict.fromkeys(values), b""])))
    return total.hexdigest()
