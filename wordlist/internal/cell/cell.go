// Package cell tells what a piece of a row holds, for the code that reads lists and for
// the code that judges them.
package cell

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// JiebaTags are the parts of speech that jieba uses, as a regular expression's choices.
const JiebaTags = "a|ad|ag|an|b|c|d|df|dg|e|eng|f|g|h|i|j|k|l|m|mg|mq|n|ng|nr|nrfg|nrt|ns|nt|nw|nz|" +
	"o|p|q|r|rg|rr|rz|s|t|tg|u|ud|ug|uj|ul|uv|uz|v|vd|vg|vi|vn|vq|w|x|xc|y|z|zg"

// IsCJK reports whether r is a letter of Chinese, Japanese or Korean.
func IsCJK(r rune) bool {
	return r >= 0x1100 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul)
}

// IsNumeric reports whether s was meant as a number, such as 12, 1.5, 1,000 or
// 2e6, whether or not it is a valid weight.
func IsNumeric(s string) bool {
	digits := false
	for i, r := range s {
		switch {
		case unicode.IsDigit(r):
			digits = true
		case (r == 'e' || r == 'E') && digits && i+1 < len(s):
		case !strings.ContainsRune("+-\u2212.,_'\u00a0\u202f", r):
			return false
		}
	}
	return digits
}

// Verdicts reports whether a row has a firewall's word for allowing, and one for blocking.
func Verdicts(row string) (allows, blocks bool) {
	for word := range strings.FieldsFuncSeq(row, func(r rune) bool { return !unicode.IsLetter(r) && r != '.' && r != '-' }) {
		switch strings.ToLower(word) {
		case "allow", "accept", "permit", "pass", "ok", "direct", "except", "nomatch":
			allows = true
		case "deny", "drop", "reject", "block":
			blocks = true
		}
	}
	return allows, blocks
}

// Quote shows the start of a user's text in a message.
func Quote(s string) string {
	const most = 40
	if utf8.RuneCountInString(s) > most {
		return fmt.Sprintf("%.*q...", most, s)
	}
	return strconv.Quote(s)
}

// IsSpreadsheetError reports whether text starts with what a spreadsheet writes in a cell
// that it cannot compute.
func IsSpreadsheetError(text string) bool {
	first := text[:len(text)-len(strings.TrimLeft(text, "#/!?0ABCDEFGHIJKLMNOPQRSTUVWXYZ"))]
	return slices.Contains([]string{"#N/A", "#NAME?", "#VALUE!", "#REF!", "#NUM!", "#DIV/0!", "#NULL!"}, first)
}

// WideSpace is the ideographic space, which a Chinese or Japanese keyboard types.
const WideSpace = "\u3000"

// Trim drops the spaces and tabs around s.
func Trim(s string) string { return strings.Trim(s, " \t") }

// CutFirst splits a text at its first run of spaces and tabs.
func CutFirst(text string) (first, after string) {
	if i := strings.IndexAny(text, " \t"); i >= 0 {
		return text[:i], strings.TrimLeft(text[i:], " \t")
	}
	return text, ""
}

// Matcher compiles an expression when it is first needed, which for most lists is never.
func Matcher(expression string) func(text string) bool {
	re := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
	return func(text string) bool { return re().MatchString(text) }
}

// CutToken splits a configuration's text, which starts with no space, after its first
// token: a string with its quotes, one of some marks, or a run of other bytes. A backslash
// escapes the next byte. It reports false for a string that does not close.
func CutToken(text, quotes, marks string) (token, after string, closed bool) {
	ends, size := " \t"+marks, 0
	if strings.IndexByte(marks, text[0]) >= 0 {
		return text[:1], Trim(text[1:]), true
	} else if strings.IndexByte(quotes, text[0]) >= 0 {
		ends, size = text[:1], 1
	}
	for i := size; i < len(text); i++ {
		if text[i] == '\\' {
			i++
		} else if strings.IndexByte(ends, text[i]) >= 0 {
			return text[:i+size], Trim(text[i+size:]), true
		}
	}
	return text, "", size == 0
}
