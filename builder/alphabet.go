package builder

import (
	"cmp"
	"iter"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/fold"
)

// charTable holds a number for each character, in pages made on first use.
type charTable [(unicode.MaxRune + 1) / 256]*[256]uint32

func (t *charTable) cell(char rune) *uint32 {
	page := &t[char>>8]
	if *page == nil {
		*page = new([256]uint32)
	}
	return &(*page)[uint8(char)]
}

func (t *charTable) at(char rune) uint32 {
	if page := t[char>>8]; page != nil {
		return page[uint8(char)]
	}
	return 0
}

// all yields the characters whose number is not 0, in ascending order.
func (t *charTable) all() iter.Seq2[rune, uint32] {
	return func(yield func(rune, uint32) bool) {
		for run, page := range t {
			for i := 0; page != nil && i < len(page); i++ {
				if page[i] != 0 && !yield(rune(run<<8|i), page[i]) {
					return
				}
			}
		}
	}
}

// alphabet numbers the characters of the words.
type alphabet struct {
	symbols charTable // by character, folded or not
	chars   []rune    // by symbol, less one
}

// newAlphabet gives the commonest characters the lowest symbols, which keeps a
// state's children close together. ASCII comes first, as the format requires.
func newAlphabet(counts *charTable, rules fold.Rules) *alphabet {
	a := new(alphabet)
	ascii := 0
	for char := range counts.all() {
		a.chars = append(a.chars, char)
		if char < utf8.RuneSelf {
			ascii++
		}
	}
	commonest := func(x, y rune) int { return cmp.Or(cmp.Compare(counts.at(y), counts.at(x)), cmp.Compare(x, y)) }
	slices.SortFunc(a.chars[:ascii], commonest)
	slices.SortFunc(a.chars[ascii:], commonest)
	for i, char := range a.chars {
		*a.symbols.cell(char) = uint32(i + 1)
	}
	for from, to := range rules.Changed() {
		if symbol := a.symbols.at(to); symbol != 0 {
			*a.symbols.cell(from) = symbol
		}
	}
	return a
}

func (a *alphabet) pages() []uint16 {
	pages := []uint16{0}
	for run, page := range a.symbols {
		if run > 0 && page != nil {
			pages = append(pages, uint16(run))
		}
	}
	return pages
}

func (a *alphabet) writeTo(out *format.Alphabet) {
	for char, symbol := range a.symbols.all() {
		out.SetSymbol(char, symbol)
	}
	for i, char := range a.chars {
		out.SetChar(uint32(i+1), char)
	}
}
