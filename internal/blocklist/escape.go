package blocklist

import (
	"strings"
	"unicode/utf8"
)

// Logs escape the characters around a name with letters and digits, which then seem to
// start it: \x22junk.test, %2Fjunk.test, \u201cjunk.test.

// mayEscape reports whether c can be the last mark of an escape.
func mayEscape(c byte) bool { return c == '%' || c == '\\' || c == '#' || c == '[' || c == ';' }

// escapeAt reads an escape that has its last mark before text[i]. It returns the character
// that it stands for and where it ends, which is i if there is none.
func escapeAt(text string, i int) (char rune, end int) {
	switch mark, c := at(text, i-1), at(text, i); {
	case mark == '%':
		// A URL inside a URL is encoded twice.
		if b, ok := hexAt(text, i+2, 2); ok && text[i:i+2] == "25" && ' ' <= b && b < utf8.RuneSelf && !inName(b) {
			return b, i + 4
		}
		if _, ok := hexAt(text, i, 2); ok {
			return escapedBytes(text, "%", i+2), i + 2
		}
	case mark == '#': // as syslog writes tab and line ends
		if digits := text[i:min(i+3, len(text))]; digits == "011" || digits == "012" || digits == "015" {
			return ' ', i + 3
		}
	case mark == '[' || mark == ';':
		return ' ', pastColour(text, i)
	case mark != '\\':
	case c == 'n' || c == 't' || c == 'r':
		return ' ', i + 1
	case c == 'x':
		if _, ok := hexAt(text, i+1, 2); ok {
			return escapedBytes(text, `\x`, i+3), i + 3
		}
	case c == 'u':
		if char, ok := hexAt(text, i+1, 4); ok {
			return char, i + 5
		}
	}
	return 0, i
}

// hexAt reads n hexadecimal digits.
func hexAt(text string, from, n int) (value rune, ok bool) {
	for i := from; i < from+n; i++ {
		c := at(text, i)
		if !isHex(c) {
			return 0, false
		}
		value = value<<4 | rune(c&0xF+9*(c>>6))
	}
	return value, true
}

// escapedBytes returns the last character of the UTF-8 that is spelled before text[end],
// each byte as a prefix and two digits.
func escapedBytes(text, prefix string, end int) rune {
	var bytes [utf8.UTFMax]byte
	first := len(bytes)
	for ; first > 0; end -= len(prefix) + 2 {
		b, ok := hexAt(text, end-2, 2)
		if !ok || !strings.HasSuffix(text[:end-2], prefix) {
			break
		}
		first--
		bytes[first] = byte(b)
	}
	char, _ := utf8.DecodeLastRune(bytes[first:])
	return char
}

// escSpellings are the ways in which logs write the character that starts a colour.
var escSpellings = []string{"\x1b", `\u001b`, `\u001B`, `\x1b`, `\x1B`, `\033`, "#033"}

// pastColour returns where a terminal's code for a colour ends, given where its last
// number starts, or i if there is none.
func pastColour(text string, i int) int {
	end := i
	for end < i+3 && isDigit(at(text, end)) {
		end++
	}
	if c := at(text, end); c != 'm' && c != 'K' {
		return i
	}
	if before, ok := strings.CutSuffix(strings.TrimRight(text[max(0, i-escapeReach):i], "0123456789;"), "["); ok {
		for _, esc := range escSpellings {
			if strings.HasSuffix(before, esc) {
				return end + 1
			}
		}
	}
	return i
}
