package symbols

import (
	"encoding/binary"
	"unicode"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// LettersSection holds the alphabet as lists. Its pages would be a tenth of a
// compact Chinese dictionary.
const LettersSection = "letters"

// PackLetters returns that section, given each symbol's character from symbol 1 on,
// and each character's symbol.
func PackLetters(pool *scratch.Pool, chars []rune, symbols *trie.CharTable) ([]byte, error) {
	var implied, named trie.CharTable
	for i, char := range chars {
		*implied.Cell(char), *named.Cell(char) = uint32(i+1), 1 // of reserved symbols, the last wins
	}
	for char := range symbols.All() {
		*named.Cell(char) = 1
	}
	var aliases, their []uint32
	for char := range named.All() {
		if symbols.At(char) != implied.At(char) {
			aliases, their = append(aliases, uint32(char)), append(their, symbols.At(char))
		}
	}
	w := pack.NewWriter(pool)
	pack.List(w, chars)
	pack.List(w, aliases)
	pack.List(w, their)
	return w.Bytes()
}

// UnpackLetters gives a file that has that section its Alphabet, in memory. The time
// depends on the characters, not on the words.
func UnpackLetters(f *format.File) error {
	const most = unicode.MaxRune + 1
	parts := pack.ReadParts(f.Section(LettersSection))
	chars, aliases, their := parts.Checked(most), parts.Checked(most), parts.Checked(most)
	if !parts.Sound() || chars.Len != uint64(f.Symbols) || aliases.Len != their.Len {
		return trie.Misshapen(LettersSection)
	}

	a := &f.Alphabet
	a.Chars = make([][4]byte, chars.Len+1)
	used, lastRun := [most / 256]bool{0: true}, uint64(0)
	for i := range chars.Len + aliases.Len {
		var char uint64
		if i < chars.Len {
			char = chars.At(i)
			a.SetChar(uint32(i+1), rune(char))
		} else {
			char = aliases.At(i - chars.Len)
		}
		if char >= most {
			return trie.Misshapen(LettersSection)
		}
		used[char/256], lastRun = true, max(lastRun, char/256)
	}

	a.Pages = make([][2]byte, lastRun+1)
	pages := uint16(0)
	for run := range a.Pages {
		if used[run] {
			pages++
			binary.LittleEndian.PutUint16(a.Pages[run][:], pages)
		}
	}
	a.Symbols = make([][4]byte, 256*int(pages+1))
	for symbol := uint32(1); symbol <= f.Symbols; symbol++ {
		a.SetSymbol(a.Char(symbol), symbol)
	}
	for i := range aliases.Len {
		symbol := their.At(i)
		if symbol > chars.Len {
			return trie.Misshapen(LettersSection)
		}
		a.SetSymbol(rune(aliases.At(i)), uint32(symbol))
	}
	return nil
}
