package main

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/datdict/datdict/loader"
)

// convert makes the offsets of matches index the object that the text came from. It is quickest if
// they are in the order of their ends.
//
// [loader.Chars] would not do: a lone surrogate is one character of a str, but three bytes that are
// not UTF-8.
func (t *text) convert(matches []loader.Match) {
	if t.countsChars() {
		toChars(t.bytes(), matches)
	}
}

// toChars counts the bytes that start a character, so an offset inside one is rounded up.
func toChars(text []byte, matches []loader.Match) {
	var at, chars int64
	for i := range matches {
		m := &matches[i]
		// A damaged file may give any offsets.
		end := min(max(m.End, 0), int64(len(text)))
		start := min(max(m.Start, 0), end)
		if end >= at {
			chars += charsIn(text, at, end)
		} else {
			chars -= charsIn(text, end, at)
		}
		m.Start, m.End, at = chars-charsIn(text, start, end), chars, end
	}
}

// charsIn counts the characters that start in text[from:to].
func charsIn(text []byte, from, to int64) int64 {
	const highBits = 0x8080808080808080
	chars := to - from
	// Eight bytes at a time, with those past the end shifted out: most words then take no branch.
	for ; from < to && from+8 <= int64(len(text)); from += 8 {
		eight := binary.LittleEndian.Uint64(text[from:]) << (8 * uint(max(from+8-to, 0)) & 63)
		chars -= int64(bits.OnesCount64(eight &^ (eight << 1) & highBits))
	}
	for ; from < to; from++ {
		if !utf8.RuneStart(text[from]) {
			chars--
		}
	}
	return chars
}
