package wordlist

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// jiebaTags are the parts of speech that jieba uses.
var jiebaTags = strings.Fields(`a ad ag an b c d df dg e eng f g h i j k l m mg mq n ng nr nrfg nrt ns nt nw nz
	o p q r rg rr rz s t tg u ud ug uj ul uv uz v vd vg vi vn vq w x xc y z zg`)

func (p *parser) fieldsRow(text string) error {
	if trimBlanks(text) == "" {
		return nil
	}
	word, number, tag := splitFields(strings.TrimRight(text, " \t"))
	if !p.NoTrim {
		word = trimBlanks(word)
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
	if i := strings.LastIndex(word, "\u3000"); strings.Contains(word, "\t") || number == "" && i > 0 && isNumeric(word[i+len("\u3000"):]) {
		p.warnf(p.number, "all of %s was read as the word; for another layout give --format lines with --delimiter and the column flags", quote(word))
	}
	if before, last := cutLast(word); number == "" && before != "" && !p.Filter {
		if strings.ContainsAny(last, "0123456789") || tag == "" && isLowerASCII(last) {
			p.warnf(p.number, "the row has no number, so all of %s was read as the word; write a weight after each word to settle it", quote(word))
		}
	}
	return p.emit(word, tag, number)
}

// splitFields splits a row into word, number and tag. Whatever follows a number
// is a tag. With no number before it a tag must look like one, or "ice cream"
// would lose its cream.
func splitFields(text string) (word, number, tag string) {
	before, last := cutLast(text)
	if before == "" {
		return text, "", ""
	}
	if isNumeric(last) {
		return before, last, ""
	}
	if word, middle := cutLast(before); word != "" && isNumeric(middle) {
		return word, middle, last
	}
	edge, _ := utf8.DecodeLastRuneInString(before)
	if slices.Contains(jiebaTags, last) || isLowerASCII(last) && unicode.In(edge, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) {
		return before, "", last
	}
	return text, "", ""
}

// cutLast splits off the last field. With only one, before is empty.
func cutLast(text string) (before, last string) {
	i := len(text)
	for i > 0 && text[i-1] != ' ' && text[i-1] != '\t' {
		i--
	}
	return strings.TrimRight(text[:i], " \t"), text[i:]
}

// isNumeric reports whether s was meant as a number, such as 12, 1.5, 1,000 or
// 2e6, whether or not it is a valid weight.
func isNumeric(s string) bool {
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

func isLowerASCII(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < 'a' || r > 'z' })
}
