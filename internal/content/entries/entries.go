// Package entries reads all of a dictionary's entries in ID order, whatever its layout,
// in linear time and in the memory of its largest entry.
package entries

import (
	"bytes"
	"hash/maphash"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/content/meta"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie/keys"
)

// Entry is all that a dictionary holds for one ID.
type Entry struct {
	Key       []byte // what entries are sorted by: for a word, its folded form
	Word      []byte // as it is spelled, or the rule
	Values    [][]byte
	Weight    int64
	Condition format.Condition
}

// Matching is a dictionary's kind of key and its folding. IgnoreChars is sorted, and has each once.
type Matching struct {
	Kind        keys.Kind
	Case, Width bool
	symbols.Settings
}

// File is an open dictionary's parts.
type File struct {
	*format.File
	Trie    *layout.Trie
	Rules   *blocklist.Set // nil for words
	Payload *payload.Payload
	Path    string // as it was opened; empty for bytes
}

// Borrow runs work on the parts of a *loader.Dict, under the guard of its queries. The
// loader sets it, which lets this module read a Dict in a way that is no part of its API.
var Borrow func(dict any, work Work) error

// Work touches a file, and must not call the user's code.
type Work func(File) error

// Reader reads the entries of a *loader.Dict.
type Reader struct {
	Matching
	// Squeezed says that values were packed as the builder's Compact does.
	Squeezed bool
	// Path is that by which the dictionary was opened, or empty.
	Path string

	dict      any
	step      Work // r.read, made once
	id, words uint32
	walk      walk
	entry     Entry
	text      []byte // the entry's word and values
	ends      []int  // of each of those in text
}

// Open compares the whole file with its checksums, since what is read from it may get
// sound ones again.
func Open(dict any) (*Reader, error) {
	r := &Reader{dict: dict}
	r.step = r.read
	return r, Borrow(dict, func(f File) error {
		r.Matching = Matching{Kind: keys.KindOf(&f.Header), Case: f.FoldCase, Width: f.FoldWidth}
		if folding := f.Trie.Symbols.Folding; folding != nil {
			r.Settings = folding.Settings
			r.IgnoreChars = string(slices.Compact(slices.Sorted(slices.Values([]rune(r.IgnoreChars)))))
		}
		r.words, r.Squeezed, r.Path = f.Words, f.Payload.Squeezed(), f.Path
		if err := f.CheckSums(); err != nil {
			return err
		}
		_, err := meta.Read(f.File)
		return err
	})
}

// Rewind goes back to before the first entry.
func (r *Reader) Rewind() { r.id, r.walk = 0, walk{} }

// Next returns the next entry, which is valid until the next call, or nil after the last.
func (r *Reader) Next() (*Entry, error) {
	if r.id == r.words {
		return nil, nil
	}
	if err := Borrow(r.dict, r.step); err != nil {
		return nil, err
	}
	r.id++
	return &r.entry, nil
}

func (r *Reader) read(f File) (err error) {
	e, p := &r.entry, f.Payload
	if f.States > 0 {
		e.Key, err = r.walk.next(f.Trie, r.id)
	} else {
		e.Key, err = f.Rules.AppendKey(e.Key[:0], r.id)
	}
	if err != nil {
		return err
	}
	e.Word, e.Values, e.Weight, e.Condition = e.Key, e.Values[:0], p.Weight(r.id), p.Condition(r.id)
	if f.Rules == nil && !p.HasSpellings && !p.HasValues {
		return nil
	}
	return r.readText(f)
}

func (r *Reader) readText(f File) (err error) {
	e := &r.entry
	if f.Rules != nil {
		r.text = blocklist.AppendRule(r.text[:0], e.Key, r.Kind)
	} else if r.text, err = f.Payload.AppendSpelling(r.text[:0], r.id); err != nil {
		return err
	}
	r.ends = append(r.ends[:0], len(r.text))
	for at, more := 0, f.Payload.HasValues; more; more = at > 0 {
		if r.text, at, err = f.Payload.AppendValue(r.text, r.id, at); err != nil {
			return err
		}
		r.ends = append(r.ends, len(r.text))
	}
	if r.ends[0] > 0 {
		e.Word = r.text[:r.ends[0]]
	}
	e.Values = slices.Grow(e.Values, len(r.ends)-1)
	for i, end := range r.ends[1:] {
		if start := r.ends[i]; end > start {
			e.Values = append(e.Values, r.text[start:end])
		}
	}
	e.Values = Distinct(e.Values) // only other writers' files repeat any
	return nil
}

// Distinct drops repeated values in place, as the builder would.
func Distinct(values [][]byte) [][]byte {
	if len(values) < 2 || len(values) == 2 && !bytes.Equal(values[0], values[1]) {
		return values
	}
	// For a million values a map is several times as large and as slow. A cell holds a hash's
	// high half above a place in kept, from 1.
	table, kept := make([]uint64, 2*len(values)), values[:0]
	for _, value := range values {
		hash := maphash.Bytes(seed, value)
		at := hash % uint64(len(table))
		for table[at] != 0 && (table[at]>>32 != hash>>32 || !bytes.Equal(kept[uint32(table[at])-1], value)) {
			at = (at + 1) % uint64(len(table))
		}
		if table[at] == 0 {
			kept = append(kept, value)
			table[at] = hash>>32<<32 | uint64(len(kept))
		}
	}
	return kept
}

var seed = maphash.MakeSeed()
