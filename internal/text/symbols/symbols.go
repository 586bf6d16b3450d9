// Package symbols turns text into a dictionary's symbols, a character at a time.
package symbols

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie/keys"
)

// Outside is no symbol: added to any base, it leads out of the double array.
const Outside = 1 << 31

// Table is a file's alphabet, with its small hot parts copied out and checked.
// The vector decoders read its fields.
type Table struct {
	ASCII   [utf8.RuneSelf]uint8 // Direct, a byte each
	Pages   [256]uint8           // by character/256, below U+10000: its page of Cells
	Direct  [256]uint32          // by byte: its symbol, or from Limit on, Outside
	Limit   uint                 // the bytes below it are a symbol each
	Cells   [][4]byte
	Kind    keys.Kind
	Folding *Folding // nil unless the file has folding tables

	// threes serves characters of three bytes. Its index is the second byte's 6 bits above the
	// first byte's 4, and it gives the place in Cells to which the third byte's 6 bits are added.
	threes   [1 << 10]uint16
	alphabet *format.Alphabet
}

// Init reads f's alphabet, in constant time.
func (t *Table) Init(f *format.File) (err error) {
	t.alphabet, t.Cells, t.Limit = &f.Alphabet, f.Alphabet.Symbols, utf8.RuneSelf
	if t.Kind = keys.KindOf(&f.Header); t.Kind != keys.Text {
		t.Limit = 256
	}
	for i := range t.Direct {
		if t.Direct[i] = Outside; uint(i) < t.Limit {
			t.Direct[i] = f.Alphabet.Symbol(rune(i))
		}
		t.Pages[i] = uint8(f.Alphabet.Page(uint32(i)))
	}
	for char := 0x800; char < 1<<16; char += 64 {
		t.threes[char>>12|char>>2&0x3F0] = uint16(t.Pages[char>>8])<<8 | uint16(char&0xC0)
	}
	for i := range t.ASCII {
		t.ASCII[i] = uint8(t.Direct[i])
	}
	if f.FoldRules {
		t.Folding, err = readFolding(f)
	}
	return err
}

// ByLine returns a table in which a newline ends every match.
func (t *Table) ByLine() *Table {
	if t.Direct['\n'] == 0 {
		return t
	}
	byLine := *t
	if byLine.Direct['\n'], byLine.ASCII['\n'] = 0, 0; t.Folding != nil {
		folding := *t.Folding
		folding.serial, byLine.Folding = serials.Add(1), &folding
	}
	return &byLine
}

// Basic returns the symbol of a character below U+10000.
func (t *Table) Basic(char uint32) uint32 {
	return binary.LittleEndian.Uint32(t.Cells[uint(t.Pages[uint8(char>>8)])<<8|uint(uint8(char))][:])
}

// OfThree returns the symbol of the three bytes at the bottom of x, which are a
// lead byte and two continuation bytes. An overlong form is symbol 0.
func (t *Table) OfThree(x uint32) uint32 {
	return binary.LittleEndian.Uint32(t.Cells[uint32(t.threes[x&0x0F|x>>4&0x3F0])+x>>16&0x3F][:])
}

// Next returns the symbol that starts text, which is not empty, and its size in
// bytes. A byte that is not UTF-8 is symbol 0.
func (t *Table) Next(text string) (symbol uint32, size int) {
	if uint(text[0]) < t.Limit {
		return t.Direct[text[0]], 1
	}
	if char, ok := Pair(text, 0); ok {
		return t.Basic(char), 2
	}
	if char, ok := Triple(text, 0); ok && !utf16.IsSurrogate(rune(char)) {
		return t.Basic(char), 3
	}
	char, size := utf8.DecodeRuneInString(text)
	if size == 1 {
		return 0, 1
	}
	return t.alphabet.Symbol(char), size
}

// Pair decodes text at i, and reports whether a character of two bytes is there.
func Pair(text string, i int) (char uint32, ok bool) {
	if i+1 >= len(text) {
		return 0, false
	}
	x := uint32(text[i])<<6 + uint32(text[i+1]) - (0xC0<<6 + 0x80)
	return x, text[i]-0xC2 < 0x1E && text[i+1]&0xC0 == 0x80
}

// Triple does the same for three bytes. It lets a surrogate pass, because no
// alphabet gives one a symbol.
func Triple(text string, i int) (char uint32, ok bool) {
	if i+2 >= len(text) {
		return 0, false
	}
	a, b, c := uint32(text[i])^0xE0, uint32(text[i+1])^0x80, uint32(text[i+2])^0x80
	char = a<<12 | b<<6 | c
	return char, char-0x800 < 0xF800 && b|c < 0x40
}
