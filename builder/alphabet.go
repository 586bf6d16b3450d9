package builder

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/fold"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// alphabet numbers the characters of the words.
type alphabet struct {
	chars   []rune          // by symbol, less one
	folded  trie.CharTable  // the symbols of the folded words' characters
	symbols *trie.CharTable // those of a text's characters
}

// newAlphabet gives the commonest characters the lowest symbols, which keeps a
// state's children close together. ASCII comes first, as the format requires.
func newAlphabet(counts *trie.CharTable, folder *fold.Folder) *alphabet {
	a := new(alphabet)
	if folder.HasTables() {
		a.chars = make([]rune, symbols.Reserved)
	}
	first, ascii := len(a.chars), len(a.chars)
	for char := range counts.All() {
		a.chars = append(a.chars, char)
		if char < utf8.RuneSelf {
			ascii++
		}
	}
	commonest := func(x, y rune) int { return cmp.Or(cmp.Compare(counts.At(y), counts.At(x)), cmp.Compare(x, y)) }
	slices.SortFunc(a.chars[first:ascii], commonest)
	slices.SortFunc(a.chars[ascii:], commonest)
	for i := first; i < len(a.chars); i++ {
		*a.folded.Cell(a.chars[i]) = uint32(i + 1)
	}
	a.symbols = folder.Alphabet(&a.folded)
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

// packFolding returns the section of folding tables, given the list labelled with symbols.
func (b *Builder) packFolding(a *alphabet, list *trie.List) ([]byte, error) {
	draft, w := b.folder.Draft(&a.folded, a.symbols), pack.NewWriter(b.pool)
	draft.EndsInSpace = slices.ContainsFunc(list.Nodes(), func(n trie.Node) bool { return n.IsWord() && n.Label() == draft.Space })
	draft.AppendTo(w)
	return w.Bytes()
}
