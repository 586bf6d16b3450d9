"""Entries. Their types are in _entry.pyi, since importing typing takes longer than opening a file."""

from collections import namedtuple

Entry = namedtuple("Entry", "word id weight values", defaults=(-1, 0, ()), module="datdict")
Entry.__doc__ = """A word with its ID, its weight (0 if it has none) and a tuple of its values.

The word and the values are bytes in a binary dictionary, and otherwise str. build ignores the ID.
"""

Neighbor = namedtuple("Neighbor", (*Entry._fields, "distance"), module="datdict")
Neighbor.__doc__ = "The fields of an Entry, and how many edits lie between it and what was asked for."
