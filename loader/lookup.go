package loader

import (
	"iter"
	"runtime/debug"
	"slices"

	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// Lookup returns the ID of word, and whether the dictionary holds it. It does
// not allocate, except for some domain names beyond ASCII: those with a character that
// the process has not met before, or that has to be composed or expanded. On rules,
// white space around word is ignored.
func (d *Dict) Lookup(word string) (id int, ok bool, err error) {
	if id = d.tryLookup(word); id == void {
		return d.lookupOrExplain(word)
	}
	return id, id >= 0, nil
}

// void is the result of a quick attempt that cannot be trusted, because the file was closed,
// cut or rewritten. The caller then repeats the query under [Dict.read], which says why.
const void = -2

// tryLookup returns an ID, -1 for an absent word, or void. It guards the file as [Dict.read]
// does, but with as few instructions as possible: the processor overlaps the cache misses of
// successive lookups only if little lies between them.
func (d *Dict) tryLookup(word string) (id int) {
	v := d.view.Load()
	if id = void; v == nil {
		return void
	}
	wasOn := debug.SetPanicOnFault(true)
	defer func() {
		if debug.SetPanicOnFault(wasOn); id == void {
			_ = recover() // lookupOrExplain meets it again
		}
	}()
	found, decided := v.trie.Array.FindFast(word) // directly, since layout.Trie would cost another call
	if !decided {
		found = v.find(word)
	}
	if !v.file.Intact() || d.view.Load() != v {
		return void
	}
	return found
}

func (d *Dict) lookupOrExplain(word string) (id int, ok bool, err error) {
	if err := d.read(func(v *view) error { id = v.find(word); return nil }); err != nil {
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
	s.dict = d // so that release lets go of the plan
	defer s.release()
	err := d.read(func(v *view) error {
		for out, n := all[len(ids):], 0; len(words) > 0; out, words = out[n:], words[n:] {
			if n = s.core.Lookup(&v.plan, out, words); n == 0 {
				out[0], n = v.find(words[0]), 1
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
// matches that start at 0. It does not allocate. On rules it yields each that covers
// text, widest first, and allocates their list.
func (d *Dict) Prefixes(text string) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		if d.info.Domains || d.info.Addresses {
			d.covering(text, yield)
			return
		}
		var state trie.State
		var r symbols.Reader
		if v := d.view.Load(); v != nil {
			state, r = v.trie.Root(), v.trie.Symbols.Read(text)
		}
		for {
			id, err := d.nextPrefix(&state, &r)
			if err != nil {
				yield(Match{}, err)
				return
			}
			if id < 0 || !yield(Match{End: int64(r.End), ID: id}, nil) {
				return
			}
		}
	}
}

// nextPrefix walks on from state, which what r has read leads to, until a word
// ends. It returns the word's ID, or -1.
func (d *Dict) nextPrefix(state *trie.State, r *symbols.Reader) (id int, err error) {
	id = -1
	err = d.read(func(v *view) error {
		for id < 0 && state.Node != 0 && r.Next() {
			*state = v.trie.Child(*state, r.Symbol)
			if !r.Tied {
				id = v.trie.WordID(*state)
			}
		}
		return nil
	})
	return id, err
}
