package format

const (
	pageLen  = 256
	maxPages = 0x110000 / pageLen
)

// Alphabet maps characters, or bytes, to symbols and back. Characters that fold
// together share a symbol. Symbol 0 is every character that no word holds.
type Alphabet struct {
	Pages   [][2]byte // by character/256: its page of Symbols; page 0 is all zero
	Symbols [][4]byte // by page*256 + character%256
	Chars   [][4]byte // by symbol: the folded character
}

// Page returns which page of Symbols covers the 256 characters from run*256.
// The result is in range whatever the file holds.
func (a *Alphabet) Page(run uint32) uint32 {
	if uint(run) >= uint(len(a.Pages)) {
		return 0
	}
	page := uint32(le.Uint16(a.Pages[run][:]))
	if int(page) >= len(a.Symbols)/pageLen {
		return 0
	}
	return page
}

// Symbol returns the symbol of any rune.
func (a *Alphabet) Symbol(char rune) uint32 {
	return le.Uint32(a.Symbols[a.Page(uint32(char)/pageLen)*pageLen+uint32(char)%pageLen][:])
}

// Char returns the folded character of a symbol, or -1 if there is no such symbol.
func (a *Alphabet) Char(symbol uint32) rune {
	if symbol == 0 || uint(symbol) >= uint(len(a.Chars)) {
		return -1
	}
	return rune(le.Uint32(a.Chars[symbol][:]))
}

// SetSymbol gives a character on a planned page its symbol.
func (a *Alphabet) SetSymbol(char rune, symbol uint32) {
	le.PutUint32(a.Symbols[a.Page(uint32(char)/pageLen)*pageLen+uint32(char)%pageLen][:], symbol)
}

// SetChar records the folded character of a symbol.
func (a *Alphabet) SetChar(symbol uint32, char rune) { le.PutUint32(a.Chars[symbol][:], uint32(char)) }
