package loader

import (
	"iter"
	"runtime/debug"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/symbols"
)

// Lookup returns the ID of word, and whether the dictionary holds it. It does
// not allocate.
func (d *Dict) Lookup(word string) (id int, ok bool, err error) {
	if id = d.tryLookup(word); id == void {
		return d.lookupOrExplain(word)
	}
	return id, id >= 0, nil
}

// void is the result of a lookup that met trouble.
const void = -2

// tryLookup returns an ID, -1 or void. It is read cut to the bone: the processor
// overlaps the cache misses of successive lookups only if few instructions lie
// between them.
func (d *Dict) tryLookup(word string) (id int) {
	if id = void; d.closed.Load() {
		return void
	}
	wasOn := debug.SetPanicOnFault(true)
	defer func() {
		if debug.SetPanicOnFault(wasOn); id == void {
			_ = recover() // lookupOrExplain meets it again
		}
	}()
	found := d.engine.Try(word)
	if found < -1 {
		found = d.engine.Finish(found, word)
	}
	if !d.file.Intact() || d.closed.Load() {
		return void
	}
	return found
}

func (d *Dict) lookupOrExplain(word string) (id int, ok bool, err error) {
	if err := d.read(func() error { id = d.engine.WordID(d.engine.Walk(word)); return nil }); err != nil {
		return -1, false, err
	}
	return id, id >= 0, nil
}

// LookupBytes is like [Dict.Lookup] for a word in a byte slice.
func (d *Dict) LookupBytes(word []byte) (id int, ok bool, err error) {
	return d.Lookup(symbols.String(word))
}

// LookupBatch appends to ids the ID of each word, or -1 for one that is absent.
// Given hundreds of words it is faster than [Dict.Lookup], because their cache
// misses overlap. It allocates only to grow ids.
func (d *Dict) LookupBatch(ids []int, words []string) ([]int, error) {
	all := slices.Grow(ids, len(words))[:len(ids)+len(words)]
	s := scanners.Get().(*scanner)
	defer s.release()
	err := d.read(func() error {
		for out, n := all[len(ids):], 0; len(words) > 0; out, words = out[n:], words[n:] {
			if n = s.core.Lookup(&d.engine, out, words); n == 0 {
				out[0], n = d.engine.WordID(d.engine.Walk(words[0])), 1
			}
		}
		return nil
	})
	if err != nil {
		return ids, err
	}
	return all, nil
}

// Prefixes yields the words that are prefixes of text, shortest first, as
// matches that start at 0. It does not allocate.
func (d *Dict) Prefixes(text string) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		for state, end := uint32(format.Root), 0; ; {
			id, err := d.nextPrefix(text, &state, &end)
			if err != nil {
				yield(Match{}, err)
				return
			}
			if id < 0 || !yield(Match{End: int64(end), ID: id}, nil) {
				return
			}
		}
	}
}

// nextPrefix walks on from state, which text[:end] leads to, until a word ends.
// It returns the word's ID, or -1.
func (d *Dict) nextPrefix(text string, state *uint32, end *int) (id int, err error) {
	id = -1
	err = d.read(func() error {
		for id < 0 && *state != 0 && *end < len(text) {
			symbol, size := d.engine.Symbols.Next(text[*end:])
			*state, *end = d.file.Units.Child(*state, symbol), *end+size
			id = d.engine.WordID(*state)
		}
		return nil
	})
	return id, err
}
