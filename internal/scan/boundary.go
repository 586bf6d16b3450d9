package scan

import (
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/symbols"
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

	// basicClasses covers the characters below U+10000, once classify has run.
	basicClasses [1 << 16]class
	classifyOnce sync.Once
)

func classify() {
	mark := func(tables []*unicode.RangeTable, c class) {
		for _, table := range tables {
			for _, r := range table.R16 {
				for char := int(r.Lo); char <= int(r.Hi); char += int(r.Stride) {
					basicClasses[char] = c
				}
			}
		}
	}
	mark(joining, joins)
	mark(unspacedScripts, unspaced)
}

func classOf(char rune, _ int) class {
	switch {
	case char < 1<<16:
		return basicClasses[uint16(char)]
	case unicode.In(char, unspacedScripts...):
		return unspaced
	case unicode.In(char, joining...):
		return joins
	}
	return 0
}

// classAfter returns the class of the character that starts at text[at].
func classAfter(text string, at int) class {
	if text[at] < utf8.RuneSelf {
		return basicClasses[text[at]]
	} else if char, ok := symbols.Triple(text, at); ok {
		return basicClasses[uint16(char)]
	} else if char, ok := symbols.Pair(text, at); ok {
		return basicClasses[uint16(char)]
	}
	return classOf(utf8.DecodeRuneInString(text[at:]))
}

// classBefore returns the class of the character that ends before text[at].
func classBefore(text string, at int) class {
	if text[at-1] < utf8.RuneSelf {
		return basicClasses[text[at-1]]
	} else if char, ok := symbols.Triple(text[:at], max(at-3, 0)); ok {
		return basicClasses[uint16(char)]
	} else if char, ok := symbols.Pair(text[:at], max(at-2, 0)); ok {
		return basicClasses[uint16(char)]
	}
	return classOf(utf8.DecodeLastRuneInString(text[:at]))
}

// startsWord reports whether a whole word may start at text[at].
func startsWord(text []byte, at int) bool {
	if at == 0 {
		return true
	}
	if text[at-1]|text[at] < utf8.RuneSelf {
		return basicClasses[text[at-1]] != joins
	}
	return classBefore(symbols.String(text), at) != joins || classAfter(symbols.String(text), at) == unspaced
}

// endsWord reports whether a whole word may end before text[at].
func endsWord(text []byte, at int) bool {
	if at == len(text) {
		return true
	}
	if text[at-1]|text[at] < utf8.RuneSelf {
		return basicClasses[text[at]] != joins
	}
	return classAfter(symbols.String(text), at) != joins || classBefore(symbols.String(text), at) == unspaced
}

// accepts reports whether the scan's options allow a match at text[start:end].
func (s *Scanner) accepts(text []byte, start, end int) bool {
	return !s.opts.Words || startsWord(text, start) && endsWord(text, end)
}

// keepWordStarts drops the new walks that start inside a word, and returns how
// many are left.
func (s *Scanner) keepWordStarts(w *window, walks int) int {
	kept := 0
	for i, span := range s.spans[:walks] {
		s.slots[kept], s.spans[kept] = s.slots[i], span
		kept += bit(startsWord(w.text, w.start+int(s.offsets[span.start()])))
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
