// Package symbols turns text into a dictionary's symbols, a character at a time.
package symbols

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
)

// Table is a file's alphabet, with its small hot parts copied out and checked.
// The vector decoders read its fields.
type Table struct {
	ASCII  [utf8.RuneSelf]uint8 // Direct, a byte each
	Pages  [256]uint8           // by character/256, below U+10000: its page of Cells
	Direct [256]uint32          // by byte, below Limit: its symbol
	Limit  uint                 // the bytes below it are a symbol each
	Cells  [][4]byte

	alphabet *format.Alphabet
}

// Init reads f's alphabet, in constant time.
func (t *Table) Init(f *format.File) {
	t.alphabet, t.Cells, t.Limit = &f.Alphabet, f.Alphabet.Symbols, utf8.RuneSelf
	if f.Binary {
		t.Limit = 256
	}
	for i := range t.Direct {
		t.Direct[i] = f.Alphabet.Symbol(rune(i))
		t.Pages[i] = uint8(f.Alphabet.Page(uint32(i)))
	}
	for i := range t.ASCII {
		t.ASCII[i] = uint8(t.Direct[i])
	}
}

// Basic returns the symbol of a character below U+10000.
func (t *Table) Basic(char uint32) uint32 {
	return binary.LittleEndian.Uint32(t.Cells[uint(t.Pages[uint8(char>>8)])<<8|uint(uint8(char))][:])
}

// Next returns the symbol that starts text, which is not empty, and its size in
// bytes. A byte that is not UTF-8 is symbol 0.
func (t *Table) Next(text string) (symbol uint32, size int) {
	if uint(text[0]) < t.Limit {
		return t.Direct[text[0]], 1
	}
	char, size := utf8.DecodeRuneInString(text)
	if size == 1 {
		return 0, 1
	}
	return t.alphabet.Symbol(char), size
}

// Pair decodes two bytes, and reports whether they are one character.
func Pair(a, b byte) (char uint32, ok bool) {
	return uint32(a&0x1F)<<6 | uint32(b&0x3F), a-0xC2 < 0x1E && b&0xC0 == 0x80
}

// Triple decodes three bytes, and reports whether they are one character. It
// lets a surrogate pass, because no alphabet gives one a symbol.
func Triple(a, b, c byte) (char uint32, ok bool) {
	x := uint32(a) | uint32(b)<<8 | uint32(c)<<16
	char = x&0x0F<<12 | x&0x3F00>>2 | x&0x3F0000>>16
	return char, x&0xC0C0F0 == 0x8080E0 && char >= 0x800
}
