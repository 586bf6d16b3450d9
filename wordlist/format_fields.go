package wordlist

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

var jiebaTags = strings.Split(cell.JiebaTags, "|")

// fields reads rows of a word, a weight and a tag.
type fields struct {
	*list
	mostlyBare bool // many of the first rows have no weight or tag
}

func readFields(l *list) error {
	annotated := rows.Share(l.in.First(), func(text string) bool { _, number, tag := splitFields(cell.Trim(text)); return number+tag != "" })
	return l.in.Each(fields{l, annotated < 0.8}.row)
}

func (f fields) row(text string) error {
	if cell.Trim(text) == "" {
		return nil
	}
	word, number, tag := splitFields(trimSpaceRight(text))
	if !f.NoTrim {
		word = f.out.Trim(cell.Trim(word))
	} else if number == "" && tag == "" {
		word = text
	}
	if f.Filter && (number == "") != (tag == "") {
		// In a plain list, "Route 66" is one word.
		if err := f.out.Add(f.out.Trim(text), "", ""); err != nil || f.mostlyBare {
			f.out.Warnf(f.out.Line, "all of %s was read as the word to exclude; if it ends in a weight or tag, remove that", cell.Quote(text))
			return err
		}
	}
	if strings.IndexByte(word, '\t') >= 0 {
		f.out.Doubt("all of %s was read as the word; for another layout give --format lines with --delimiter and the column flags", word)
	}
	if before, last := cutLast(word); number == "" && before != "" && !f.Filter {
		if strings.ContainsAny(last, "0123456789") || tag == "" && isLowerASCII(last) {
			f.out.Doubt("the row has no number, so all of %s was read as the word; write a weight after each word to settle it", word)
		}
	}
	return f.out.Add(word, tag, number)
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
	for i > 0 && text[i-1] != ' ' && text[i-1] != '\t' && (text[i-1] != cell.WideSpace[2] || !strings.HasSuffix(text[:i], cell.WideSpace)) {
		i--
	}
	if before = trimSpaceRight(text[:i]); before == cell.WideSpace && i < len(text) && !cell.IsNumeric(text[i:]) {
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
		case n > len(cell.WideSpace) && s[n-len(cell.WideSpace):] == cell.WideSpace:
			s = s[:n-len(cell.WideSpace)]
		default:
			return s
		}
	}
}

func isLowerASCII(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < 'a' || r > 'z' })
}
