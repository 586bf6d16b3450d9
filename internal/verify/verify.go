// Package verify checks a dictionary against the validity rules of
// spec/FORMAT.md. A file that passes gives the right answer to every query.
package verify

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/payload"
	"github.com/datdict/datdict/internal/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// File checks the checksums and then the structure. Each check relies on those
// before it.
func File(f *format.File, p *payload.Payload) error {
	t := new(layout.Trie)
	for _, check := range []func() error{
		f.CheckSums,
		func() error { return alphabet(f) },
		func() error { return t.Init(f) },
		t.Verify,
		func() error { return p.Verify(func(word []byte) int { return t.Find(symbols.String(word)) }) },
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func alphabet(f *format.File) error {
	a := &f.Alphabet
	pages := uint32(0)
	for run := range uint32(len(a.Pages)) {
		page := uint32(binary.LittleEndian.Uint16(a.Pages[run][:]))
		if page == 0 && run > 0 {
			continue
		}
		if pages++; page != pages || a.Page(run) != page || f.Binary && run > 0 || !utf8.ValidRune(rune(run<<8)) {
			return trie.Damaged("pages", "wrong entry", run)
		}
		for char := rune(run << 8); char < rune(run+1)<<8; char++ {
			if symbol := a.Symbol(char); symbol > f.Symbols || char < utf8.RuneSelf && symbol > utf8.RuneSelf {
				return trie.Damaged("symbols", "impossible symbol for character", uint32(char))
			}
		}
	}
	if len(a.Symbols) != int(pages+1)*256 {
		return trie.Damaged("symbols", "unused pages after page", pages)
	}
	for i, cell := range a.Symbols[:256] {
		if cell != [4]byte{} {
			return trie.Damaged("symbols", "the empty page has a symbol at", uint32(i))
		}
	}
	for symbol := uint32(1); symbol <= f.Symbols; symbol++ {
		if a.Symbol(a.Char(symbol)) != symbol {
			return trie.Damaged("chars", "wrong character for symbol", symbol)
		}
	}
	return nil
}
