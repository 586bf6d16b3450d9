"""Prints the lines of standard input that Hunspell's library accepts as words.

Usage: hunspell_accepts.py DICTIONARY, which is a path without .aff or .dic.
"""

import ctypes
import ctypes.util
import sys


def main() -> None:
    library = ctypes.CDLL(ctypes.util.find_library("hunspell-1.7"))
    library.Hunspell_create.restype = ctypes.c_void_p
    library.Hunspell_get_dic_encoding.restype = ctypes.c_char_p
    paths = (f"{sys.argv[1]}.{extension}".encode() for extension in ("aff", "dic"))
    speller = ctypes.c_void_p(library.Hunspell_create(*paths))
    encoding = library.Hunspell_get_dic_encoding(speller).decode()
    for line in sys.stdin:
        if library.Hunspell_spell(speller, line.rstrip("\n").encode(encoding, "replace")):
            sys.stdout.write(line)


if __name__ == "__main__":
    main()
