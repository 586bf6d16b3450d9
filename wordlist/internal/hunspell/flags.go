package hunspell

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A flag names a class of affixes, or marks a stem or an affix. However it is
// written, it is held as a number.
type flag uint64

// noFlag is in no flagSet.
const noFlag flag = 0

// flagSet is sorted, and holds no flag twice.
type flagSet []flag

func (s flagSet) has(f flag) bool {
	_, found := slices.BinarySearch(s, f)
	return found
}

// flagsOf reads what follows the slash of a stem or an affix.
func (l *Language) flagsOf(text string) flagSet {
	if l.aliases == nil {
		return l.parseFlags(text)
	}
	if n := leadingNumber(text); 0 < n && n < len(l.aliases) {
		return l.aliases[n]
	}
	return nil
}

func (l *Language) parseFlags(text string) (set flagSet) {
	for text != "" {
		var f flag
		if f, text = l.cutFlag(text); f != noFlag {
			set = append(set, f)
		}
	}
	slices.Sort(set)
	return slices.Compact(set)
}

func (l *Language) parseFlag(text string) flag {
	f, _ := l.cutFlag(text)
	return f
}

// cutFlag returns the first flag of text, or noFlag if it is malformed.
func (l *Language) cutFlag(text string) (f flag, rest string) {
	switch {
	case text == "":
		return noFlag, ""
	case l.flagType == "num":
		number, rest, _ := strings.Cut(text, ",")
		return flag(leadingNumber(number) + 1), rest // Some languages use the number 0.
	case l.flagType != "long":
		c, size := firstChar(text)
		return flag(c), text[size:]
	}
	// A long flag is two bytes of the file, which decoding has made two characters.
	for range 2 {
		if text == "" {
			return noFlag, ""
		}
		c, size := rune(text[0]), 1
		if l.legacy.String() != "" {
			c, size = firstChar(text)
		}
		f, text = f<<32|flag(c), text[size:]
	}
	return f, text
}

// leadingNumber returns the number that text starts with, or -1.
func leadingNumber(text string) int {
	n, err := strconv.Atoi(text[:len(text)-len(strings.TrimLeft(text, "0123456789"))])
	if err != nil {
		return -1
	}
	return n
}

// firstChar is like utf8.DecodeRuneInString, but keeps invalid bytes apart: some
// files in UTF-8 write their flags in an older encoding.
func firstChar(s string) (c rune, size int) {
	if c, size = utf8.DecodeRuneInString(s); c == utf8.RuneError && size == 1 {
		c = utf8.MaxRune + rune(s[0])
	}
	return c, size
}
