package builder

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/fold"
	"github.com/datdict/datdict/internal/trie"
)

// alphabet numbers the characters of the words.
type alphabet struct {
	symbols trie.CharTable // by character, folded or not
	chars   []rune         // by symbol, less one
}

// newAlphabet gives the commonest characters the lowest symbols, which keeps a
// state's children close together. ASCII comes first, as the format requires.
func newAlphabet(counts *trie.CharTable, rules fold.Rules) *alphabet {
	a := new(alphabet)
	ascii := 0
	for char := range counts.All() {
		a.chars = append(a.chars, char)
		if char < utf8.RuneSelf {
			ascii++
		}
	}
	commonest := func(x, y rune) int { return cmp.Or(cmp.Compare(counts.At(y), counts.At(x)), cmp.Compare(x, y)) }
	slices.SortFunc(a.chars[:ascii], commonest)
	slices.SortFunc(a.chars[ascii:], commonest)
	for i, char := range a.chars {
		*a.symbols.Cell(char) = uint32(i + 1)
	}
	for from, to := range rules.Changed() {
		if symbol := a.symbols.At(to); symbol != 0 {
			*a.symbols.Cell(from) = symbol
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
	for char, symbol := range a.symbols.All() {
		out.SetSymbol(char, symbol)
	}
	for i, char := range a.chars {
		out.SetChar(uint32(i+1), char)
	}
}
