// Package verify checks a dictionary against the validity rules of
// spec/FORMAT.md. A file that passes gives the right answer to every query.
package verify

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// File checks the checksums and then the structure. Each check relies on those
// before it.
func File(t *layout.Trie) error {
	f := t.File
	for _, check := range []func() error{
		f.CheckSums,
		func() error { return alphabet(f) },
		t.Verify,
		func() error { return weights(f) },
		func() error { return values(f) },
		func() error { return spellings(t) },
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

func weights(f *format.File) error {
	for node := uint32(1); f.Weights.Present() && node < f.Words; node++ {
		if f.Weights.Best(node) != f.Weights.Winner(node) {
			return trie.Damaged("best", "wrong winner of node", node)
		}
	}
	return nil
}

func values(f *format.File) error {
	for id := uint32(0); len(f.Values.Bytes) > 0 && id < f.Words; id++ {
		rest, ok := f.Values.At(id)
		if !ok {
			return trie.Damaged("value-ends", "impossible end for ID", id)
		}
		for len(rest) > 0 {
			size, n := binary.Uvarint(rest)
			if n <= 0 || size == 0 || size > uint64(len(rest)-n) {
				return trie.Damaged("values", "impossible length for ID", id)
			}
			rest = rest[n+int(size):]
		}
	}
	return nil
}

// spellings checks that each stored spelling leads to its word.
func spellings(t *layout.Trie) error {
	for id := uint32(0); len(t.File.Spellings.Bytes) > 0 && id < t.File.Words; id++ {
		text, ok := t.File.Spellings.At(id)
		if !ok {
			return trie.Damaged("spelling-ends", "impossible end for ID", id)
		}
		if len(text) > 0 && t.Find(symbols.String(text)) != int(id) {
			return trie.Damaged("spellings", "wrong spelling for ID", id)
		}
	}
	return nil
}
