package record

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode/utf16"
	"unicode/utf8"
)

// The functions named skip take the offset at which a piece of JSON starts, and return the
// offset after it. If it is malformed they return the complement of the offset of the fault,
// which is negative. They are written by hand because a general decoder takes several times
// as long as the scan that it feeds.

// at returns the byte at an offset, or 0, which no JSON holds, past the end.
func at(b []byte, i int) byte {
	if uint(i) < uint(len(b)) {
		return b[i]
	}
	return 0
}

func skipSpace(b []byte, i int) int {
	for i < len(b) && b[i] <= ' ' && (b[i] == ' ' || b[i] == '\t' || b[i] == '\r' || b[i] == '\n') {
		i++
	}
	return i
}

// skipString also writes the string's text to the start of room, which must be 8 bytes longer than
// the rest of b, and returns its size. Unescaping in the same pass stops at each escape only once.
// It reads up to the capacity of b, so that a string near the line's end is no slower.
func skipString(b []byte, i int, room []byte) (end, size int) {
	const ones = 0x0101010101010101
	for i++; ; {
		// Eight bytes at a time, up to a quote, a backslash or a control character. Flipping bit 1
		// puts the quote right after the control characters, so that one subtraction finds them all.
		for ; i < len(b) && i+8 <= cap(b); i, size = i+8, size+8 {
			x := binary.LittleEndian.Uint64(b[i : i+8])
			binary.LittleEndian.PutUint64(room[size:size+8], x)
			if stops := ((x ^ 2*ones - 0x21*ones) | (x ^ '\\'*ones - ones)) &^ x & (0x80 * ones); stops != 0 {
				plain := bits.TrailingZeros64(stops) / 8
				i, size = i+plain, size+plain
				break
			}
		}
		switch c := at(b, i); {
		case c == '"':
			return i + 1, size
		case c < ' ':
			return ^min(i, len(b)), 0
		case c != '\\':
			room[size] = c
			i, size = i+1, size+1
		case unescaped[at(b, i+1)] != 0:
			room[size] = unescaped[b[i+1]]
			i, size = i+2, size+1
		default:
			r, n := decodeUnits(b[i:])
			if r < 0 {
				return ^i, 0
			}
			for ; r >= 0; r, n = decodeUnits(b[i:]) { // they come in runs
				i, size = i+n, size+utf8.EncodeRune(room[size:], r)
			}
		}
	}
}

// skipScalar skips a number, true, false or null.
func skipScalar(b []byte, i int) int {
	switch rest := b[i:]; {
	case len(rest) >= 4 && (string(rest[:4]) == "true" || string(rest[:4]) == "null"):
		return i + 4
	case len(rest) >= 5 && string(rest[:5]) == "false":
		return i + 5
	case at(b, i) == '-':
		i++
	}
	if at(b, i) == '0' {
		i++
	} else {
		i = skipDigits(b, i)
	}
	if at(b, i) == '.' {
		i = skipDigits(b, i+1)
	}
	if at(b, i)|0x20 == 'e' {
		if i++; at(b, i) == '+' || at(b, i) == '-' {
			i++
		}
		i = skipDigits(b, i)
	}
	return i
}

func skipDigits(b []byte, start int) int {
	i := start
	for at(b, i)-'0' < 10 {
		i++
	}
	if i == start {
		return ^i
	}
	return i
}

// unescaped gives the character that a backslash and a letter stand for.
var unescaped = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// hexDigits holds the value of each hexadecimal digit, and -1 for the other bytes.
var hexDigits = func() (values [256]int8) {
	for c := range values {
		values[c] = -1
	}
	for value := range int8(16) {
		values["0123456789abcdef"[value]], values["0123456789ABCDEF"[value]] = value, value
	}
	return values
}()

// codeUnit returns the number in the \uXXXX that starts b, or a negative one if there is none.
func codeUnit(b []byte) rune {
	if len(b) < 6 || b[0] != '\\' || b[1] != 'u' {
		return -1
	}
	return rune(hexDigits[b[2]])<<12 | rune(hexDigits[b[3]])<<8 | rune(hexDigits[b[4]])<<4 | rune(hexDigits[b[5]])
}

// decodeUnits returns the character that one \uXXXX or a pair spell at the start of b, and their size.
// Half a pair is U+FFFD. If there is no such escape, the character is negative.
func decodeUnits(b []byte) (r rune, size int) {
	if r = codeUnit(b); !utf16.IsSurrogate(r) {
		return r, 6
	}
	if r = utf16.DecodeRune(r, codeUnit(b[6:])); r == utf8.RuneError {
		return r, 6
	}
	return r, 12
}

// charSize returns how many bytes spell the first character of a sound string's content.
func charSize(b []byte) (size int) {
	switch {
	case b[0] != '\\':
		_, size = utf8.DecodeRune(b)
	case b[1] != 'u':
		size = 2
	default:
		_, size = decodeUnits(b)
	}
	return size
}

// toUnicode returns text with U+FFFD for each byte that is not UTF-8.
func toUnicode(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	return bytes.Map(func(r rune) rune { return r }, text)
}
