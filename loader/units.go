package loader

import (
	"unicode/utf16"
	"unicode/utf8"
)

// Unit is what the offsets of a match count.
type Unit int

const (
	// Bytes index Go's strings.
	Bytes Unit = iota
	// Chars are code points, which index Python's strings. A byte that is not UTF-8
	// is one.
	Chars
	// UTF16 units index the strings of JavaScript, Java and C#.
	UTF16
)

// ruler is a place between two characters of a stream, in bytes and in its unit.
type ruler struct{ bytes, units int64 }

// toUnits converts an offset in the text at hand. One inside a character is rounded up.
func (s *stream) toUnits(offset int64) int64 {
	for s.ruler.bytes > offset && s.stepBack() {
	}
	for s.ruler.bytes < offset && s.stepOn() {
	}
	return s.ruler.units
}

// toBytes converts it back.
func (s *stream) toBytes(offset int64) int64 {
	if s.unit == Bytes {
		return offset
	}
	for s.ruler.units > offset && s.stepBack() {
	}
	for s.ruler.units < offset && s.stepOn() {
	}
	return s.ruler.bytes
}

func (s *stream) stepOn() bool {
	char, size := utf8.DecodeRune(s.text[s.ruler.bytes-s.base:])
	return s.step(char, size, 1)
}

func (s *stream) stepBack() bool {
	char, size := utf8.DecodeLastRune(s.text[:s.ruler.bytes-s.base])
	return s.step(char, size, -1)
}

func (s *stream) step(char rune, size int, direction int64) bool {
	units := min(size, 1)
	if s.unit == UTF16 {
		units *= utf16.RuneLen(char)
	}
	s.ruler = ruler{s.ruler.bytes + direction*int64(size), s.ruler.units + direction*int64(units)}
	return size > 0
}
