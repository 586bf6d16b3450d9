package patch

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// appendField appends any bytes as text that an editor, a terminal and a reviewer all take
// for what it is. So it also escapes what cannot be seen, and white space at either end.
func appendField(dst, s []byte) []byte {
	for at := 0; at < len(s); {
		char, size := utf8.DecodeRune(s[at:])
		next := at + size
		atEnd := at == 0 || next == len(s)
		switch letter := strings.IndexRune("\t\n\r\\", char); {
		case letter >= 0:
			dst = append(dst, '\\', `tnr\`[letter])
		case size == 1 && (char < ' ' || char > '~'), char == ' ' && (atEnd || isMark(s[next])):
			dst = fmt.Appendf(dst, `\x%02x`, s[at])
		case size == 1, unicode.IsGraphic(char) && (!atEnd || !unicode.IsSpace(char)):
			dst = append(dst, s[at:next]...)
		case char <= 0xFFFF:
			dst = fmt.Appendf(dst, `\u%04x`, char)
		default:
			dst = fmt.Appendf(dst, `\U%08x`, char)
		}
		at = next
	}
	return dst
}

// parseField undoes appendField, into bytes of their own.
func parseField(field string) ([]byte, error) {
	s := bytes.NewBuffer(make([]byte, 0, len(field)))
	for {
		at := strings.IndexByte(field, '\\')
		if at < 0 {
			s.WriteString(field)
			return s.Bytes(), nil
		}
		char, isChar, rest, err := strconv.UnquoteChar(field[at:], 0)
		if err != nil || !strings.Contains(`tnr\xuU`, field[at+1:at+2]) {
			return nil, fmt.Errorf(`%.12q starts with no escape; write \\ for a backslash`, field[at:])
		}
		if s.WriteString(field[:at]); isChar {
			s.WriteRune(char)
		} else {
			s.WriteByte(byte(char))
		}
		field = rest
	}
}

// spaces are dropped around a field, as they are around a wordlist's cell. An input method
// for Chinese or Japanese types the second.
const spaces = " \u3000"

// splitFields cuts a line at its tabs. Spaces around a field, and empty fields, mean nothing.
func splitFields(line string) (fields []string) {
	for field := range strings.SplitSeq(line, "\t") {
		if field = strings.Trim(field, spaces); field != "" {
			fields = append(fields, field)
		}
	}
	return fields
}
