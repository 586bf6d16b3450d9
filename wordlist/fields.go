package wordlist

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/wordlist/internal/cell"
)

var jiebaTags = strings.Split(cell.JiebaTags, "|")

func (p *parser) fieldsRow(text string) error {
	if trimBlanks(text) == "" {
		return nil
	}
	word, number, tag := splitFields(trimSpaceRight(text))
	if !p.NoTrim {
		word = p.trim(trimBlanks(word))
	} else if number == "" && tag == "" {
		word = text
	}
	if p.Filter && (number == "") != (tag == "") {
		// In a plain list, "Route 66" is one word.
		if err := p.emit(p.trim(text), "", ""); err != nil || p.mostlyBare {
			p.warnf(p.number, "all of %s was read as the word to exclude; if it ends in a weight or tag, remove that", quote(text))
			return err
		}
	}
	if strings.IndexByte(word, '\t') >= 0 {
		p.doubt("all of %s was read as the word; for another layout give --format lines with --delimiter and the column flags", word)
	}
	if before, last := cutLast(word); number == "" && before != "" && !p.Filter {
		if strings.ContainsAny(last, "0123456789") || tag == "" && isLowerASCII(last) {
			p.doubt("the row has no number, so all of %s was read as the word; write a weight after each word to settle it", word)
		}
	}
	return p.emit(word, tag, number)
}

// judgeFields learns from the first rows whether most have a weight or a tag.
func (p *parser) judgeFields() {
	p.mostlyBare = share(p.startRows(), func(l line) bool { _, number, tag := splitFields(trimBlanks(l.text)); return number+tag != "" }) < 0.8
}

// splitFields splits a row into word, number and tag. Whatever follows a number
// is a tag. With no number before it a tag must look like one, or "ice cream"
// would lose its cream.
func splitFields(text string) (word, number, tag string) {
	before, last := cutLast(text)
	if before == "" {
		return text, "", ""
	}
	if cell.IsNumeric(last) {
		return before, last, ""
	}
	if word, middle := cutLast(before); word != "" && cell.IsNumeric(middle) {
		return word, middle, last
	}
	edge, _ := utf8.DecodeLastRuneInString(before)
	if slices.Contains(jiebaTags, last) || isLowerASCII(last) && cell.IsCJK(edge) {
		return before, "", last
	}
	return text, "", ""
}

// cutLast splits off the last field. With only one, before is empty.
func cutLast(text string) (before, last string) {
	i := len(text)
	for i > 0 && text[i-1] != ' ' && text[i-1] != '\t' && (text[i-1] != wideSpace[2] || !strings.HasSuffix(text[:i], wideSpace)) {
		i--
	}
	if before = trimSpaceRight(text[:i]); before == wideSpace && i < len(text) && !cell.IsNumeric(text[i:]) {
		return "", text // it is padding, and no word with a weight
	}
	return before, text[i:]
}

// trimSpaceRight drops spaces of each kind, but for a wide one that stands alone.
func trimSpaceRight(s string) string {
	for {
		switch n := len(s); {
		case n > 0 && (s[n-1] == ' ' || s[n-1] == '\t'):
			s = s[:n-1]
		case n > len(wideSpace) && s[n-len(wideSpace):] == wideSpace:
			s = s[:n-len(wideSpace)]
		default:
			return s
		}
	}
}

func isLowerASCII(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < 'a' || r > 'z' })
}
