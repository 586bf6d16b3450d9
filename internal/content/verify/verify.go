// Package verify checks a dictionary against the validity rules of
// spec/FORMAT.md. A file that passes gives the right answer to every query.
package verify

import (
	"cmp"
	"encoding/binary"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/content/meta"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/keys"
)

// File checks the checksums and then the structure. Each check relies on those
// before it.
func File(f *format.File, p *payload.Payload) error {
	t := new(layout.Trie)
	checks := []func() error{f.CheckSums, func() error { return metadata(f) }, func() error { return t.Init(f) }}
	if f.States > 0 {
		checks = append(checks, func() error { return alphabet(f) }, t.Verify, func() error { return folding(t, p) })
	}
	for _, check := range append(checks, func() error { return entries(t, p) }) {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

func metadata(f *format.File) error {
	_, err := meta.Read(f)
	return err
}

// entries checks the rules, if those are what the file holds, and the payload.
func entries(t *layout.Trie, p *payload.Payload) error {
	set, err := blocklist.Open(t)
	if err != nil {
		return err
	}
	if set == nil {
		return p.Verify(func(word []byte) int { return t.Find(symbols.String(word)) })
	}
	return cmp.Or(set.Verify(t), p.Verify(func([]byte) int { return -1 })) // a rule has no other spelling
}

func alphabet(f *format.File) error {
	a := &f.Alphabet
	pages, reserved := uint32(0), uint32(0)
	if f.FoldRules {
		reserved = symbols.Reserved
	}
	for run := range uint32(len(a.Pages)) {
		page := uint32(binary.LittleEndian.Uint16(a.Pages[run][:]))
		if page == 0 && run > 0 {
			continue
		}
		if pages++; page != pages || a.Page(run) != page || keys.KindOf(&f.Header) != keys.Text && run > 0 || !utf8.ValidRune(rune(run<<8)) {
			return trie.Damaged("pages", "wrong entry", run)
		}
		for char := rune(run << 8); char < rune(run+1)<<8; char++ {
			if symbol := a.Symbol(char); symbol > f.Symbols || char < utf8.RuneSelf && symbol > utf8.RuneSelf+reserved {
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
	// Under rules, a folded character may itself fold to another.
	var seen trie.CharTable
	for symbol := reserved + 1; symbol <= f.Symbols; symbol++ {
		char := a.Char(symbol)
		if !utf8.ValidRune(char) || seen.At(char) != 0 || !f.FoldRules && a.Symbol(char) != symbol {
			return trie.Damaged("chars", "wrong character for symbol", symbol)
		}
		*seen.Cell(char) = symbol
	}
	return nil
}

// folding checks the folding tables, and that they lead from each word to its ID.
func folding(t *layout.Trie, p *payload.Payload) (err error) {
	if t.Symbols.Folding == nil {
		return nil
	}
	if err := t.Symbols.Folding.Verify(t.File.Symbols); err != nil {
		return err
	}
	var word []byte
	for id := range t.File.Words {
		if word, err = p.AppendSpelling(word[:0], id); err == nil && len(word) == 0 {
			word, err = t.Spell(word, id)
		}
		last := t.Symbols.Read(symbols.String(word))
		state := t.Root()
		for state.Node != 0 && last.Next() {
			state = t.Child(state, last.Symbol)
		}
		if err != nil || t.WordID(state) != int(id) || last.Symbol == t.Symbols.Folding.Space && !t.Symbols.Folding.EndsInSpace {
			return trie.Damaged(symbols.FoldingSection, "the rules do not lead to ID", id)
		}
	}
	return nil
}
