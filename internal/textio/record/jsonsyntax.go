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

// skipString also reports whether the string has an escape.
func skipString(b []byte, i int) (end int, escaped bool) {
	const ones = 0x0101010101010101
	for i++; ; {
		// Eight bytes at a time, up to a quote, a backslash or a control character. Flipping bit 1
		// puts the quote right after the control characters, so that one subtraction finds them all.
		for ; i+8 <= len(b); i += 8 {
			x := binary.LittleEndian.Uint64(b[i : i+8])
			if stops := ((x ^ 2*ones - 0x21*ones) | (x ^ '\\'*ones - ones)) &^ x & (0x80 * ones); stops != 0 {
				i += bits.TrailingZeros64(stops) / 8
				break
			}
		}
		switch c := at(b, i); {
		case c == '"':
			return i + 1, escaped
		case c < ' ':
			return ^i, false
		case c != '\\':
			i++
		case unescaped[at(b, i+1)] != 0:
			i, escaped = i+2, true
		case codeUnit(b[i:]) >= 0:
			i, escaped = i+6, true
		default:
			return ^i, false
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

// decodeChar returns the first character of a sound string's content, and how many bytes spell
// it. Half a surrogate pair, or a byte that is not UTF-8, is U+FFFD.
func decodeChar(b []byte) (r rune, size int) {
	switch {
	case b[0] != '\\':
		return utf8.DecodeRune(b)
	case b[1] != 'u':
		return rune(unescaped[b[1]]), 2
	}
	if r = codeUnit(b); !utf16.IsSurrogate(r) {
		return r, 6
	}
	if r = utf16.DecodeRune(r, codeUnit(b[6:])); r == utf8.RuneError {
		return r, 6
	}
	return r, 12
}

// unquoteJSON returns the text that a sound string's content stands for. That is the content
// itself, or else it is appended to room.
func unquoteJSON(content []byte, escaped bool, room *[]byte) []byte {
	valid := utf8.Valid(content)
	if valid && !escaped {
		return content
	}
	dst := *room
	for len(content) > 0 {
		if valid && content[0] != '\\' {
			plain := bytes.IndexByte(content, '\\')
			if plain < 0 {
				plain = len(content)
			}
			dst, content = append(dst, content[:plain]...), content[plain:]
			continue
		}
		r, size := decodeChar(content)
		dst, content = utf8.AppendRune(dst, r), content[size:]
	}
	text := dst[len(*room):]
	*room = dst
	return text
}
