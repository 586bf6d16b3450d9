package bytefilter

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie/keys"
)

// shortPrefix is as much of a word as grams and shuffles can use.
const shortPrefix = 12

// spelling is the bytes with which a word may start in a text.
type spelling struct {
	bytes [shortPrefix]byte
	size  int
}

// letter is a character that has a symbol.
type letter struct {
	symbol uint32
	char   rune
}

// speller lists the spellings of a trie's words. Of two that differ only in ASCII case, it
// gives the lower.
type speller struct {
	trie    *layout.Trie
	letters []letter // by symbol
	space   uint32   // which spellings leave out; symbols.Outside if none
	// folded gives the symbol of each character of the folded words, where the alphabet might
	// fold that character again.
	folded map[rune]uint32

	limit, cut int
	left       int // spellings, before it gives up
	first      bool
	visit      func(text []byte, first bool)
	text       [longPrefix + utf8.UTFMax]byte
}

func newSpeller(t *layout.Trie) *speller {
	s, alphabet := &speller{trie: t, space: symbols.Outside}, &t.File.Alphabet
	if tables := t.Symbols.Folding; tables != nil {
		s.space, s.folded = tables.Space, map[rune]uint32{}
		for symbol := uint32(symbols.Reserved + 1); symbol <= t.File.Symbols; symbol++ {
			s.folded[alphabet.Char(symbol)] = symbol
		}
	}
	s.letters = make([]letter, 0, 256)
	for run := range min(len(alphabet.Pages), utf8.MaxRune/256+1) {
		for char := rune(run) * 256; char < rune(run+1)*256 && alphabet.Page(uint32(run)) != 0; char++ {
			if symbol := alphabet.Symbol(char); symbol != 0 && symbol <= t.File.Symbols && utf8.ValidRune(char) && (char < 'A' || char > 'Z' || !t.File.FoldCase) {
				s.letters = append(s.letters, letter{symbol, char})
			}
		}
	}
	slices.SortFunc(s.letters, func(a, b letter) int { return cmp.Or(cmp.Compare(a.symbol, b.symbol), int(a.char-b.char)) })
	return s
}

// each visits the first limit bytes of every spelling, or just cut bytes where a word has
// many. It tells which is a word's first. It fails if they are too many, or too long to
// read, for the time to stay in proportion to the words.
func (s *speller) each(limit, cut int, visit func(text []byte, first bool)) bool {
	words := int(s.trie.File.Words)
	s.limit, s.cut, s.visit, s.left = limit, cut, visit, min(20*words, 4*words+1<<16)+1<<12
	word, unread := make([]byte, 0, 256), 256*int64(words)+1<<20
	for id := range uint32(words) {
		var err error
		if word, err = s.trie.Spell(word[:0], id); err != nil || len(word) == 0 {
			return false
		}
		if s.first = true; !s.trie.File.FoldCase && !s.trie.File.FoldWidth && s.folded == nil {
			visit(word[:min(limit, len(word))], true)
		} else {
			s.vary(s.text[:0], word, 1)
		}
		if unread -= int64(len(word)); unread < 0 || s.left < 0 {
			return false
		}
	}
	return true
}

// vary visits each way to go on from text, which is one of so many ways to get there.
func (s *speller) vary(text, rest []byte, ways int) {
	if len(rest) == 0 || len(text) >= s.limit || len(text) >= s.cut && ways > 4 {
		s.visit(text[:min(len(text), s.limit)], s.first)
		s.first, s.left = false, s.left-1
		return
	}
	kind, char, size := s.trie.Symbols.Kind, rune(rest[0]), 1
	if kind == keys.Text {
		char, size = utf8.DecodeRune(rest)
	}
	symbol := s.trie.File.Alphabet.Symbol(char)
	if s.folded != nil {
		symbol = s.folded[char]
	}
	if symbol == s.space {
		s.vary(text, rest[size:], ways)
		return
	}
	from, _ := slices.BinarySearchFunc(s.letters, symbol, func(l letter, symbol uint32) int { return cmp.Compare(l.symbol, symbol) })
	to := from
	for to < len(s.letters) && s.letters[to].symbol == symbol {
		to++
	}
	if to == from && s.folded == nil { // the file is damaged; with tables, only they can give the symbol
		s.left = -1
	}
	for i := from; i < to && s.left >= 0; i++ {
		s.vary(kind.Append(text, s.letters[i].char), rest[size:], min(ways*(to-from), 1<<10))
	}
}
