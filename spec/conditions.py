"""Which occurrences of a word are matches: CONDITIONS.md."""

from unicodedata import category

from container import File, need

REACH = 65  # characters
EDGES, CAPITALS = 7, 8


def ranges(text: str) -> list[range]:
    spans = [[int(end, 16) for end in span.split("-")] for span in text.split()]
    return [range(span[0], span[-1] + 1) for span in spans]


# What the unicodedata module lacks, as of Unicode 15.0.
INVISIBLE = ranges("""AD 34F 61C 115F-1160 17B4-17B5 180B-180F 200C-200F 202A-202E 2060-206F 3164 FE00-FE0F FEFF FFA0
    FFF0-FFF8 1BCA0-1BCA3 1D173-1D17A E0000-E0FFF""")
EMOJI = ranges("""A9 AE 203C 2049 2122 2194-21AA 231A-2328 23CF-23FA 25AA-2767 2794-27BF 2934-2935 2B05-2B55 3030 303D
    3297 3299 1F000-1F0FF 1F170-1F1E5 1F200-1FAFF""")
UNSPACED = ranges("""E01-E3A E40-E5B E81-E82 E84 E86-E8A E8C-EA3 EA5 EA7-EBD EC0-EC4 EC6 EC8-ECE ED0-ED9 EDC-EDF
    1000-109F 1780-17DD 17E0-17E9 17F0-17F9 19E0-19FF 2E80-2E99 2E9B-2EF3 2F00-2FD5 3005 3007 3021-3029 3038-303B
    3041-3096 309D-309F 30A1-30FA 30FC-30FF 31F0-31FF 32D0-32FE 3300-3357 3400-4DBF 4E00-9FFF A9E0-A9FE AA60-AA7F
    F900-FA6D FA70-FAD9 FF66-FF6F FF71-FF9D 16FE2-16FE3 16FF0-16FF1 1AFF0-1AFF3 1AFF5-1AFFB 1AFFD-1AFFE 1B000-1B122
    1B132 1B150-1B152 1B155 1B164-1B167 1F200 20000-2A6DF 2A700-2B739 2B740-2B81D 2B820-2CEA1 2CEB0-2EBE0
    2F800-2FA1D 30000-3134A 31350-323AF""")


def class_of(char: str) -> str:
    """The class of a character, or of none."""
    if not char:
        return "apart"
    code, kind = ord(char), category(char)
    classes = {
        "flag": 0x1F1E6 <= code <= 0x1F1FF,
        "invisible": any(code in span for span in INVISIBLE),
        "mark": kind[0] == "M" or code in (0xFF9E, 0xFF9F),
        "emoji": any(code in span for span in EMOJI),
        "unspaced": any(code in span for span in UNSPACED),
        "joins": kind[0] == "L" or kind == "Nd" or char == "_",
    }
    return next((name for name, fits in classes.items() if fits), "apart")


def decode(data: bytes) -> str:
    return data.decode("utf-8", "surrogateescape")


class Place:
    """A place between two bytes of a text."""

    def __init__(self, text: bytes, at: int) -> None:
        self.before = decode(text[max(0, at - 4 * REACH) : at])[::-1][:REACH]  # the nearest first
        self.after = decode(text[at : at + 4 * REACH])[:REACH]
        self.base = next((c for c in map(class_of, self.before) if c not in ("mark", "invisible")), "apart")
        hidden = next((i for i, char in enumerate(self.after) if class_of(char) != "invisible"), len(self.after))
        self.visible = self.after[hidden : hidden + 1]
        self.joint = (self.before[:1] + self.after[:hidden])[-1:]

    def starts(self) -> bool:
        if self.base in ("emoji", "flag"):
            return not self._inside()
        return self.base != "joins" or class_of(self.after[:1]) == "unspaced"

    def ends(self) -> bool:
        if class_of(self.visible) == "mark" or self._inside():
            return False
        return class_of(self.visible) != "joins" or self.base == "unspaced"

    def _inside(self) -> bool:
        if self.base == "flag":
            flags = next((i for i, char in enumerate(self.before) if class_of(char) != "flag"), len(self.before))
            return flags % 2 == 1 and flags < REACH and class_of(self.after[:1]) == "flag"
        if self.base != "emoji":
            return False
        if "\U000e0020" <= self.after[:1] <= "\U000e007f":
            return True
        is_tone = "\U0001f3fb" <= self.visible <= "\U0001f3ff"
        return class_of(self.visible) == "emoji" and (is_tone or self.joint == "\u200d")


def allows(condition: int, text: bytes, start: int, end: int, binary: bool) -> bool:
    if condition & EDGES:
        place = Place(text, start).starts() + 2 * Place(text, end).ends()
        if (condition & EDGES) >> place & 1:
            return False
    match = text[start:end].decode("ascii" if binary else "utf-8", "ignore")
    return not (condition & CAPITALS and any(category(char) in ("Ll", "Lt") for char in match))


class Conditions:
    """The section, by ID in range."""

    def __init__(self, file: File) -> None:
        section = file.sections.get("conditions", b"") if file.has_conditions else bytes(2)
        need(len(section) >= 2, "conditions")
        some, self.every, self.each = section[0], section[1], section[2:]
        need(len(self.each) == (0 if some == self.every else (file.words + 1) // 2), "conditions")

    def __getitem__(self, i: int) -> int:
        return int(self.each[i // 2] >> 4 * (i % 2) & 15 if self.each else self.every)
