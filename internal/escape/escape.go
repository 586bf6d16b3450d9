// Package escape writes users' text into tab-separated, JSON and DOT output
// and onto terminals, so that it stays text there. Its functions append to a
// buffer and do not allocate otherwise.
package escape

import "unicode/utf8"

const hexDigits = "0123456789abcdef"

// fieldLetter holds the letter that follows a backslash for each byte that a
// tab-separated field escapes, and zero for the others.
var fieldLetter = [256]byte{'\t': 't', '\n': 'n', '\r': 'r', '\\': '\\'}

// Field appends s as a tab-separated field: tab, newline, carriage return and
// backslash are escaped, and every other byte is kept.
func Field(dst, s []byte) []byte {
	from := 0
	for i, c := range s {
		if letter := fieldLetter[c]; letter != 0 {
			dst = append(append(dst, s[from:i]...), '\\', letter)
			from = i + 1
		}
	}
	return append(dst, s[from:]...)
}

// TerminalField is Field for a terminal: it also spells out the remaining
// control characters and the bytes that are not UTF-8.
func TerminalField(dst, s []byte) []byte {
	for len(s) > 0 {
		size := 1
		if letter := fieldLetter[s[0]]; letter != 0 {
			dst = append(dst, '\\', letter)
		} else {
			dst, size = visible(dst, s)
		}
		s = s[size:]
	}
	return dst
}

// Message returns s as one line that is safe on a terminal. Backslashes are
// kept, so that Windows paths and quoted strings read as usual.
func Message(s string) string {
	var dst []byte
	for rest := []byte(s); len(rest) > 0; {
		size := 1
		if letter := fieldLetter[rest[0]]; letter != 0 && letter != '\\' {
			dst = append(dst, '\\', letter)
		} else {
			dst, size = visible(dst, rest)
		}
		rest = rest[size:]
	}
	return string(dst)
}

// DOT appends s for use inside a quoted Graphviz label, where it is drawn as
// TerminalField would print it.
func DOT(dst, s []byte) []byte {
	start := len(dst)
	dst = TerminalField(dst, s)
	shown := dst[start:]
	for _, c := range shown {
		switch c {
		case '"', '\\':
			dst = append(dst, '\\', c)
		case '&': // Graphviz expands HTML entities in every label.
			dst = append(dst, "&amp;"...)
		default:
			dst = append(dst, c)
		}
	}
	return append(dst[:start], dst[start+len(shown):]...)
}

// visible appends the first character of s and returns its size. A C0 control,
// DEL or a byte that is not UTF-8 becomes \xNN, and a C1 control \u00NN.
func visible(dst, s []byte) ([]byte, int) {
	r, size := utf8.DecodeRune(s)
	switch {
	case size == 1 && (r < ' ' || r >= 0x7f):
		return append(dst, '\\', 'x', hexDigits[s[0]>>4], hexDigits[s[0]&15]), size
	case isControl(r):
		return appendCodePoint(dst, byte(r)), size
	}
	return append(dst, s[:size]...), size
}

func isControl(r rune) bool { return r < ' ' || 0x7f <= r && r <= 0x9f }

func appendCodePoint(dst []byte, c byte) []byte {
	return append(dst, '\\', 'u', '0', '0', hexDigits[c>>4], hexDigits[c&15])
}
