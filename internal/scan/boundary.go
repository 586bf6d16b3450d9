package scan

import (
	"sync"
	"unicode"
	"unicode/utf8"
)

// class is what a character means to a word boundary.
type class uint8

const (
	joins    class = 1 << iota // a letter, mark, digit or underscore of a spaced script
	unspaced                   // of a script that needs no boundary
)

var (
	joining = []*unicode.RangeTable{unicode.L, unicode.M, unicode.Nd, {R16: []unicode.Range16{{Lo: '_', Hi: '_', Stride: 1}}}}

	unspacedScripts = []*unicode.RangeTable{
		unicode.Han, unicode.Hiragana, unicode.Katakana, {R16: []unicode.Range16{{Lo: 0x30FC, Hi: 0x30FC, Stride: 1}}},
		unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar,
	}

	// basicClasses covers the characters below U+10000.
	basicClasses = sync.OnceValue(func() *[1 << 16]class {
		classes := new([1 << 16]class)
		mark := func(tables []*unicode.RangeTable, c class) {
			for _, table := range tables {
				for _, r := range table.R16 {
					for char := int(r.Lo); char <= int(r.Hi); char += int(r.Stride) {
						classes[char] = c
					}
				}
			}
		}
		mark(joining, joins)
		mark(unspacedScripts, unspaced)
		return classes
	})

	// asciiJoins is 1 for the ASCII characters of class joins.
	asciiJoins = func() (table [256]uint8) {
		for c := range rune(utf8.RuneSelf) {
			table[c] = uint8(bit(unicode.In(c, joining...)))
		}
		return table
	}()
)

func classOf(char rune, _ int) class {
	switch {
	case char < 1<<16:
		return basicClasses()[uint16(char)]
	case unicode.In(char, unspacedScripts...):
		return unspaced
	case unicode.In(char, joining...):
		return joins
	}
	return 0
}

// startsWord reports whether a whole word may start at text[at].
func startsWord(text []byte, at int) bool {
	if at == 0 {
		return true
	}
	if text[at-1]|text[at] < utf8.RuneSelf {
		return asciiJoins[text[at-1]] == 0
	}
	return classOf(utf8.DecodeLastRune(text[:at])) != joins || classOf(utf8.DecodeRune(text[at:])) == unspaced
}

// endsWord reports whether a whole word may end before text[at].
func endsWord(text []byte, at int) bool {
	if at == len(text) {
		return true
	}
	if text[at-1]|text[at] < utf8.RuneSelf {
		return asciiJoins[text[at]] == 0
	}
	return classOf(utf8.DecodeRune(text[at:])) != joins || classOf(utf8.DecodeLastRune(text[:at])) == unspaced
}

// IsWhole reports whether text[start:end] lies between word boundaries.
func IsWhole(text []byte, start, end int) bool { return startsWord(text, start) && endsWord(text, end) }

// keepWordStarts drops the new walks that start inside a word, and returns how
// many are left.
func (s *Scanner) keepWordStarts(w *window, walks int) int {
	kept := 0
	for i, span := range s.spans[:walks] {
		s.slots[kept], s.spans[kept] = s.slots[i], span
		kept += bit(startsWord(w.text, w.start+int(s.offsets[span>>lenBits-1])))
	}
	return kept
}

// keepWordEnds drops the hits that end inside a word.
func (s *Scanner) keepWordEnds(w *window, hits []Hit) []Hit {
	kept := 0
	for _, h := range hits {
		hits[kept] = h
		kept += bit(endsWord(w.text, w.start+int(s.offsets[h.End()])))
	}
	return hits[:kept]
}
