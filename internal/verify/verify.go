// Package verify checks a dictionary against the validity rules of
// spec/FORMAT.md. A file that passes gives the right answer to every query.
package verify

import (
	"encoding/binary"
	"fmt"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
)

// File checks the checksums and then the structure. Each check relies on those
// before it.
func File(f *format.File) error {
	for _, check := range []func(*format.File) error{(*format.File).CheckSums, alphabet, trie, links, table, weights, values} {
		if err := check(f); err != nil {
			return err
		}
	}
	return nil
}

func damaged(section, what string, index uint32) error {
	return fmt.Errorf("%w: section %s: %s %d; compile it again", format.ErrCorrupt, section, what, index)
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
			return damaged("pages", "wrong entry", run)
		}
		for char := rune(run << 8); char < rune(run+1)<<8; char++ {
			if symbol := a.Symbol(char); symbol > f.Symbols || char < utf8.RuneSelf && symbol > utf8.RuneSelf {
				return damaged("symbols", "impossible symbol for character", uint32(char))
			}
		}
	}
	if len(a.Symbols) != int(pages+1)*256 {
		return damaged("symbols", "unused pages after page", pages)
	}
	for i, cell := range a.Symbols[:256] {
		if cell != [4]byte{} {
			return damaged("symbols", "the empty page has a symbol at", uint32(i))
		}
	}
	for symbol := uint32(1); symbol <= f.Symbols; symbol++ {
		if a.Symbol(a.Char(symbol)) != symbol {
			return damaged("chars", "wrong character for symbol", symbol)
		}
	}
	return nil
}

// used reports whether a slot holds a state other than the root.
func used(f *format.File, slot uint32) bool { return slot != format.Root && f.Units.At(slot) != 0 }

func links(f *format.File) error {
	if !f.Fail.Present() {
		return nil
	}
	if f.Fail.At(format.Root) != 0 || f.Output.At(format.Root) != 0 || f.Depth.At(format.Root) != 0 {
		return damaged("fail", "links or a depth at the root, slot", format.Root)
	}
	// First make sure that following fail links ends at the root.
	for slot := range f.Slots {
		if !used(f, slot) {
			continue
		}
		if fail := f.Fail.At(slot); fail != format.Root && (!used(f, fail) || f.Depth.At(fail) >= f.Depth.At(slot)) {
			return damaged("fail", "impossible link at slot", slot)
		}
	}
	for slot := range f.Slots {
		if !used(f, slot) {
			continue
		}
		switch fail, output := f.Links(slot); {
		case fail != f.Fail.At(slot):
			return damaged("fail", "wrong link at slot", slot)
		case output != f.Output.At(slot):
			return damaged("output", "wrong link at slot", slot)
		}
	}
	return nil
}

func table(f *format.File) error {
	for slot := uint32(format.Root); len(f.Table.Cells) > 0 && slot < f.Slots; slot++ {
		for symbol := uint32(0); symbol <= f.Symbols && (slot == format.Root || used(f, slot)); symbol++ {
			if f.Table.At(slot, symbol) != f.Transition(slot, symbol) {
				return damaged("table", "wrong row for slot", slot)
			}
		}
	}
	return nil
}

func weights(f *format.File) error {
	for node := uint32(1); f.Weights.Present() && node < f.Words; node++ {
		if f.Weights.Best(node) != f.Weights.Winner(node) {
			return damaged("best", "wrong winner of node", node)
		}
	}
	return nil
}

func values(f *format.File) error {
	for id := uint32(0); len(f.Values.Bytes) > 0 && id < f.Words; id++ {
		rest, ok := f.Values.At(id)
		if !ok {
			return damaged("value-ends", "impossible end for ID", id)
		}
		for len(rest) > 0 {
			size, n := binary.Uvarint(rest)
			if n <= 0 || size == 0 || size > uint64(len(rest)-n) {
				return damaged("values", "impossible length for ID", id)
			}
			rest = rest[n+int(size):]
		}
	}
	return nil
}
