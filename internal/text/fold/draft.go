package fold

import (
	"slices"

	"github.com/datdict/datdict/internal/text/normal"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// Alphabet returns the symbol of each character of a text, given that of each
// character of the folded words.
func (f *Folder) Alphabet(folded *trie.CharTable) *trie.CharTable {
	all := new(trie.CharTable)
	for char, symbol := range folded.All() {
		*all.Cell(char) = symbol
	}
	if !f.HasTables() {
		for from, to := range f.Changed() {
			if symbol := folded.At(to); symbol != 0 {
				*all.Cell(from) = symbol
			}
		}
		return all
	}
	for char, role := range f.roles.All() {
		if char == subscript && f.lacksIota(folded) {
			role = symbols.Expands
		}
		if single := f.singles.At(char); role == symbols.Expands && single != 0 {
			role = folded.At(rune(single - 1))
		}
		if role != all.At(char) {
			*all.Cell(char) = role
		}
	}
	return all
}

// lacksIota reports whether the iota subscript folds to a letter that no word holds. Then it
// is stored as a plain letter, so that such a list compiles to the bytes that every release
// has given it.
func (f *Folder) lacksIota(folded *trie.CharTable) bool {
	outputs := symbolsOf(f.fold(nil, subscript), folded)
	return slices.Equal(f.tables.decompositions[subscript], []uint32{subscriptPiece}) && len(outputs) > 0 && slices.Max(outputs) == 0
}

func symbolsOf(chars []rune, folded *trie.CharTable) []uint32 {
	list := make([]uint32, len(chars))
	for i, char := range chars {
		list[i] = folded.At(char)
	}
	return list
}

// Draft returns the folding tables for a file, given the argument and the result of
// [Folder.Alphabet].
func (f *Folder) Draft(folded, all *trie.CharTable) *symbols.Draft {
	d := &symbols.Draft{Settings: f.Settings, Decompositions: map[uint64][]uint32{}, Compositions: f.tables.compositions, Outputs: map[uint64][]uint32{}}
	if f.Space {
		d.Space = folded.At(' ')
	}
	for char, symbol := range all.All() {
		final, changes := f.finals[char]
		if !changes {
			final = []rune{char}
		}
		outputs := symbolsOf(final, folded)
		inWords := slices.ContainsFunc(outputs, func(symbol uint32) bool { return symbol != 0 })
		if (symbol == symbols.Expands || symbol == symbols.Attaches) && (changes || inWords) {
			d.Outputs[uint64(char)] = outputs
		}
		if !inWords {
			continue
		}
		// A cursor asks which marks can still lead to a word.
		for _, piece := range append(normal.Jamo(char), f.tables.decomposed(char)...) {
			if _, listed := d.Outputs[uint64(piece)]; !listed && all.At(piece) == symbols.Attaches {
				d.Outputs[uint64(piece)] = []uint32{0}
			}
		}
	}
	// The alphabet says all about a character that becomes one which nothing joins.
	// The others stay even if no word holds them, since a fuzzy search counts them.
	lacksIota := f.lacksIota(folded)
	for char, pieces := range f.tables.decompositions {
		if last := len(pieces) - 1; lacksIota && last >= 0 && pieces[last] == subscriptPiece {
			pieces = append(pieces[:last:last], smallIota)
		}
		if len(pieces) != 1 || all.At(rune(char))-1 < symbols.Reserved || f.tables.firsts[rune(pieces[0])] || normal.IsLead(rune(pieces[0])) {
			d.Decompositions[char] = pieces
		}
	}
	return d
}
