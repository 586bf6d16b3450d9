package escape

import (
	"encoding/base64"
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// JSON appends s as a JSON string without raw control characters. It reports
// whether the string is exact, which it is unless bytes that are not UTF-8 had
// to become U+FFFD.
func JSON(dst, s []byte) (out []byte, exact bool) {
	dst, exact = append(dst, '"'), true
	from := 0
	for i := 0; i < len(s); {
		for ; i+8 <= len(s); i += 8 {
			if stops := unplain(binary.LittleEndian.Uint64(s[i:])); stops != 0 {
				i += bits.TrailingZeros64(stops) / 8
				break
			}
		}
		if i == len(s) {
			break
		}
		c := s[i]
		if ' ' <= c && c < 0x7f && c != '"' && c != '\\' {
			i++
			continue
		}
		r, size := utf8.DecodeRune(s[i:])
		if size > 1 && !isControl(r) {
			for i += size; i+2 < len(s) && s[i]-0xe1 < 0xed-0xe1 && s[i+1]&0xc0 == 0x80 && s[i+2]&0xc0 == 0x80; { // most of Chinese and Japanese
				i += 3
			}
			continue
		}
		dst = append(dst, s[from:i]...)
		switch {
		case c == '"':
			dst = append(dst, '\\', c)
		case fieldLetter[c] != 0:
			dst = append(dst, '\\', fieldLetter[c])
		case isControl(r):
			dst = appendCodePoint(dst, byte(r))
		default:
			dst, exact = append(dst, `\ufffd`...), false
		}
		i += size
		from = i
	}
	return append(append(dst, s[from:]...), '"'), exact
}

// unplain sets the top bit of the first of eight bytes that is not printable ASCII, or is a quote or
// a backslash. It may set those of later bytes too.
func unplain(x uint64) uint64 {
	const ones = 0x0101010101010101
	return (x | (x + ones) | (x ^ 2*ones - 0x21*ones) | (x ^ '\\'*ones - ones)) & (0x80 * ones)
}

// Base64 appends s as a JSON string in standard base64.
func Base64(dst, s []byte) []byte {
	return append(base64.StdEncoding.AppendEncode(append(dst, '"'), s), '"')
}

// Member appends the JSON object member "key":s. If s is not UTF-8, a second
// member, "key_base64", holds its exact bytes. The key must need no escaping.
func Member(dst []byte, key string, s []byte) []byte {
	dst = append(append(append(dst, '"'), key...), '"', ':')
	dst, exact := JSON(dst, s)
	if !exact {
		dst = append(append(append(dst, ',', '"'), key...), `_base64":`...)
		dst = Base64(dst, s)
	}
	return dst
}
