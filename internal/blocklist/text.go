package blocklist

import (
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/route"
)

// A token is a run of the bytes that names, or addresses, are made of, with a dot or a
// colon in it. The scanner finds tokens, and the functions here what they hold.

const (
	// MaxToken is the longest token that can hold anything, with any letters beyond ASCII
	// that go on with it.
	MaxToken = 256
	// Context is how many bytes on each side of a token can affect what it holds.
	Context = escapeReach + escapeTail
	// An escape has at most these many bytes up to its last mark, and after it.
	escapeReach, escapeTail = 27, 5
)

// Found is a name or an address in a text, and the rule that covers it.
type Found struct{ Start, End, ID int }

func isDigit(c byte) bool { return c-'0' < 10 }
func isHex(c byte) bool   { return isDigit(c) || c|0x20-'a' < 6 }
func isAlnum(c byte) bool { return isDigit(c) || c|0x20-'a' < 26 }

// at returns a byte of text, or 0 outside it.
func at(text string, i int) byte {
	if uint(i) < uint(len(text)) {
		return text[i]
	}
	return 0
}

// inName reports whether a character surely goes on with a name.
func inName(char rune) bool { return domain.ClassOf(char) == domain.Letter }

// FindPlain is a shortcut for a token that has no two dots in a row. Nearly every such token
// is a name as it stands: then plain is true, and id is that of its rule, or -1. Otherwise
// the caller must use [Set.AppendNames].
func (s *Set) FindPlain(text string, start, end int) (id int, plain bool) {
	before, after := at(text, start-1), at(text, end)
	if (before|after) >= utf8.RuneSelf || after == '@' || text[start] < '0' || text[end-1] < '0' {
		return -1, false
	}
	if mayEscape(before) {
		if _, past := escapeAt(text, start); past > start {
			return -1, false
		}
	}
	id, _ = s.findASCII(text[start:end], nil)
	return id, id >= 0 || !isDigit(text[end-1]) || endsInNumbers(text[start:end])
}

// endsInNumbers reports whether a name's last dot follows a digit, so that no port follows it.
func endsInNumbers(name string) bool {
	dot := len(name) - 1
	for name[dot] != '.' {
		dot--
	}
	return isDigit(name[dot-1])
}

// appendToken looks up what a token holds, less the end of an escape that starts it.
func (s *Set) appendToken(dst []Found, text string, start, end int) []Found {
	if at(text, end) == '@' { // the first half of a mail address
		return dst
	}
	char, past := escapeAt(text, start)
	if past == start || inName(char) {
		return s.appendParts(dst, text, start, end)
	}
	// Two backslashes start a Windows path, as in \\nas.test, or an escape that was escaped.
	if before := len(dst); strings.HasSuffix(text[:start], `\\`) {
		if dst = s.appendParts(dst, text, start, end); len(dst) > before {
			return dst
		}
	}
	return s.appendParts(dst, text, past, end)
}

// appendParts looks up each part of a token between runs of dots.
func (s *Set) appendParts(dst []Found, text string, start, end int) []Found {
	for start < end {
		part, _, _ := strings.Cut(text[start:end], "..")
		next := start + len(part) + 1
		for part != "" && (part[0] == '.' || part[0] == '-') {
			start, part = start+1, part[1:]
		}
		for part != "" && (part[len(part)-1] == '.' || part[len(part)-1] == '-') {
			part = part[:len(part)-1]
		}
		if dot := strings.LastIndexByte(part, '.'); dot > 0 {
			id := s.findName(part, nil)
			if id < 0 && isDigit(part[dot+1]) && !isDigit(part[dot-1]) && isPort(text, start+dot, start+len(part)) && strings.Contains(part[:dot], ".") {
				part = part[:dot]
				id = s.findName(part, nil)
			}
			if id >= 0 {
				dst = append(dst, Found{start, start + len(part), id})
			}
		}
		start = next
	}
	return dst
}

// leastPort is the least number after a dot that is taken for a port with no other sign
// of one. Below it lie the parts of versions and object identifiers.
const leastPort = 20

// isPort reports whether text[dot:end] is a dot and a port, as tcpdump writes it.
func isPort(text string, dot, end int) bool {
	port := 0
	for i := dot + 1; i < end; i++ {
		if port = 10*port + int(text[i]-'0'); !isDigit(text[i]) || port > 65535 {
			return false
		}
	}
	return end > dot+1 && (port >= leastPort || at(text, end) == ':' || at(text, end) == ' ' && at(text, end+1) == '>')
}

// AppendAddresses appends the covered addresses in the token text[start:end].
func (s *Set) AppendAddresses(dst []Found, text string, start, end int) []Found {
	// A token may start inside a word, as in "src:10.1.2.3", or inside an escape.
	inWord := isAlnum(at(text, start-1))
	from := start
	for from > start-escapeTail && isAlnum(at(text, from-1)) {
		from--
	}
	if mayEscape(at(text, from-1)) {
		if char, past := escapeAt(text, from); past > from && past >= start && (char >= utf8.RuneSelf || !inName(char)) {
			start, inWord = past, false
		}
	}
	for start < end {
		size := 0
		if !inWord {
			dst, size = s.appendAddress(dst, text, start, end)
		}
		// The next can start after a colon, or after dots that follow no letter or digit.
		start, inWord = start+size, false
		for start++; start < end && text[start-1] != ':' && (text[start-1] != '.' || isAlnum(at(text, start-2))); {
			start++
		}
	}
	return dst
}

// appendAddress reads what starts at text[start], and returns its size if it is an address.
func (s *Set) appendAddress(dst []Found, text string, start, end int) ([]Found, int) {
	addr, size := route.ScanFour(text[start:end])
	six := false
	if size == 0 {
		if addr, six, size = route.ScanSix(text[start:end]); size == 0 || at(text, start-1) == ':' && text[start] == ':' {
			return dst, 0
		}
	}
	after := start + size
	if at(text, after) == '.' && isAlnum(at(text, after+1)) {
		port := after + 1
		for isDigit(at(text, port)) {
			port++
		}
		if !isPort(text, after, port) || at(text, port) == '.' && isAlnum(at(text, port+1)) {
			return dst, size
		}
		after = port
	}
	if isAlnum(at(text, after)) || six && at(text, after) == ':' && goesOn(text[after+1:end]) {
		return dst, end - start
	}
	if id := s.Networks.Find(addr, six); id >= 0 {
		dst = append(dst, Found{start, start + size, id})
	}
	return dst, size
}

// goesOn reports whether what follows an IPv6 address and a colon makes it part of
// something longer, such as a key's fingerprint, rather than being a port or nothing.
func goesOn(rest string) bool { return strings.Trim(strings.TrimRight(rest, ":."), "0123456789") != "" }
