"""Rules for domain names, in either layout of RULES.md."""

import struct

from container import need
from parts import Parts
from queries import name_of

PREFIXES = [b"", b"*.", b"full:", b"@@", b"@@*.", b"@@full:"]


def labels_of(query):
    """The labels of a query, or none if it is no name."""
    name = name_of(query)
    return name.encode().split(b".") if name else []


def name_hash(name, seed):
    data, h = bytes(8 - len(name) % 8) + bytes(c | 0x20 for c in name), seed
    for (x,) in reversed(list(struct.iter_unpack("<Q", data))):
        high, low = divmod((h ^ x) * 0x9E3779B97F4A7C15, 2**64)
        h = high ^ low
    return h


class Names:
    """What the layouts share. Each has `_suffixes`, which yields how many labels a suffix
    has and the ID of each kind of rule for it, shortest first."""

    def covering(self, query):
        labels, found = labels_of(query), []
        for count, rules in self._suffixes(labels) if labels else []:
            for kind, i in rules.items():
                if kind % 3 in (0, 2 if count == len(labels) else 1):
                    if kind >= 3:
                        return []
                    found.append(i)
        return found


class NameTrie(Names):
    def __init__(self, trie, alphabet):
        self.trie, self.alphabet = trie, alphabet

    def _walk(self, s, key):
        for byte in key:
            s = s and self.trie.child(s, self.alphabet.symbol(byte))
        return s

    def _suffixes(self, labels):
        s = self.trie.root
        for count, label in enumerate(reversed(labels), 1):
            s = self._walk(s, label)
            states = [s] + [self._walk(s, [kind]) for kind in range(1, 6)]
            yield count, {kind: t.low for kind, t in enumerate(states) if t and t.word}
            s = self._walk(s, [8])

    def rule(self, i):
        key = self.alphabet.spell(self.trie.spell(i))
        kind, key = (key[-1], key[:-1]) if 1 <= key[-1] <= 5 else (0, key)
        return PREFIXES[kind] + b".".join(reversed(key.split(b"\x08")))


class NameTable(Names):
    def __init__(self, file):
        parts, self.words = Parts(file, "names", 4), file.words
        seed = parts.bytes()
        self.depths, self.starts, self.records = parts.bytes(), parts.numbers(file.words), parts.bytes()
        self.buckets = file.sections.get("name-buckets", b"")
        need(len(seed) == 8 and len(self.depths) == 1024 and len(self.starts) == file.words, "names")
        self.seed = int.from_bytes(seed, "little")
        need(self.buckets and len(self.buckets) % 32 == 0, "name-buckets")

    def _record(self, at):
        """A record's name, the ID of each of its kinds, and whether names lie below it."""
        need(at + 6 <= len(self.records), "record")
        length, flags, first = struct.unpack_from("<BBI", self.records, at)
        kinds = [kind for kind in range(6) if flags >> kind & 1]
        need(at + 6 + length <= len(self.records) and first + len(kinds) <= self.words, "record")
        return bytes(self.records[at + 6:at + 6 + length]), {k: first + i for i, k in enumerate(kinds)}, flags >> 7

    def _find(self, name):
        h, count = name_hash(name, self.seed), len(self.buckets) // 32
        home = (h >> 32) * count >> 32
        for step in range(count):
            tags, passed, *starts = struct.unpack_from("<6sH6I", self.buckets, (home + step) % count * 32)
            for tag, at in zip(tags, starts):
                if tag == max(h % 256, 1) and self._record(at)[0] == name:
                    return self._record(at)
            if not passed >> (h // 256 % 16) & 1:
                break
        return None

    def _suffixes(self, labels):
        depths = self.depths[name_hash(labels[-1], self.seed) >> 54]
        for count in range(1, len(labels) + 1):
            record = depths >> min(count - 1, 7) & 1 and self._find(b".".join(labels[-count:]))
            if record:
                yield count, record[1]
                if not record[2]:
                    return

    def rule(self, i):
        name, rules, _ = self._record(self.starts[i])
        kinds = [kind for kind in rules if rules[kind] == i]
        need(kinds, "record of an ID")
        return PREFIXES[kinds[0]] + name
