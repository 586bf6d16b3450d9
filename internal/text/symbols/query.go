package symbols

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/normal"
	"github.com/datdict/datdict/internal/trie/pack"
)

// AppendSymbols appends the symbols of a text, until dst holds at least limit. Unlike a
// [Reader], it gives the right number of them even where they are 0, as a search that
// counts edits needs.
func (t *Table) AppendSymbols(dst []uint32, text string, limit int) []uint32 {
	if t.Folding != nil && t.Folding.Settings.Space && t.Folding.Space == Outside {
		return t.appendMergingSpaces(dst, text, limit)
	}
	for r := t.Read(text); len(dst) < limit && r.Next(); {
		dst = append(dst, r.Symbol)
	}
	return dst
}

// appendMergingSpaces serves a file that folds spaces but has no word with one. There a
// space has symbol 0, like any other unknown character, so the characters have to tell.
func (t *Table) appendMergingSpaces(dst []uint32, text string, limit int) []uint32 {
	var units [8]normal.Unit
	var room [pack.MaxList]uint32
	afterSpace := false
	for size := 0; text != "" && len(dst) < limit; text = text[size:] {
		if size, _ = t.Measure(text, true); !utf8.ValidString(text[:size]) {
			dst, afterSpace = append(dst, 0), false
			continue
		}
		for _, u := range t.Folding.normal.Normalize(units[:0], []rune(text[:size])) {
			for i, symbol := range t.output(room[:0], u.Char) {
				isSpace := symbol == 0 && t.Folding.becomesSpace(u.Char, i)
				if !isSpace || !afterSpace {
					dst = append(dst, symbol)
				}
				afterSpace = isSpace
			}
		}
	}
	return dst
}

// becomesSpace reports whether the one with an index, among the characters that a
// normalized character becomes, is a space.
func (f *Folding) becomesSpace(char rune, index int) bool {
	if unicode.IsSpace(char) {
		char = ' '
	}
	for row := range strings.SplitSeq(string(f.Map), "\xFF") {
		if from, size := utf8.DecodeRuneInString(row); size > 0 && (from == char || char == ' ' && unicode.IsSpace(from)) {
			to := []rune(row[size:])
			return index < len(to) && unicode.IsSpace(to[index])
		}
	}
	return char == ' '
}
