// Package layout is the seam between queries and the ways in which a trie is
// stored. Queries ask a [Trie], and know nothing of the layout behind it.
//
// A Trie branches on its layout rather than hold an interface, through which every
// word and buffer would escape to the heap. The loops over a whole word or state
// are each layout's own.
package layout

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// Trie is a file's words. It must not be copied.
type Trie struct {
	Array   darray.Array  // zero unless that is the layout
	Compact *compact.Trie // likewise
	File    *format.File
	Symbols symbols.Table
}

// Init reads f, in a time that does not depend on its words.
func (t *Trie) Init(f *format.File) (err error) {
	if t.File = f; f.States == 0 { // a blocklist's rules, which have a layout of their own
		return nil
	}
	if f.Compact && f.Alphabet.Chars == nil {
		if err := symbols.UnpackLetters(f); err != nil {
			return err
		}
	}
	if err := t.Symbols.Init(f); err != nil {
		return err
	}
	if f.Compact {
		t.Compact, err = compact.Open(f, &t.Symbols)
		return err
	}
	t.Array.Init(f, &t.Symbols)
	return nil
}

// Verify checks the layout's sections, given a sound alphabet.
func (t *Trie) Verify() error {
	if t.Compact != nil {
		return t.Compact.Verify()
	}
	return t.Array.Verify()
}

// Root returns the empty prefix.
func (t *Trie) Root() trie.State {
	if t.Compact != nil {
		return t.Compact.Root()
	}
	return trie.State{Node: format.Root, High: t.File.Words}
}

// Child returns the state after a symbol, or none.
func (t *Trie) Child(s trie.State, symbol uint32) trie.State {
	if t.Compact != nil {
		return t.Compact.Child(s, symbol)
	}
	return trie.State{Node: uint64(t.File.Units.Child(uint32(s.Node), symbol))}
}

// Advance moves each walk on by its next symbol of a query, and drops those that have no
// such child. It reuses the slice.
func (t *Trie) Advance(walks []trie.Walk, query []uint32) []trie.Walk {
	if t.Compact == nil {
		return t.Array.Advance(walks, query)
	}
	kept := walks[:0]
	for _, w := range walks {
		if child := t.Compact.Child(w.State, query[w.At]); child.Node != 0 {
			kept = append(kept, trie.Walk{State: child, At: w.At + 1})
		}
	}
	return kept
}

// WordID returns the ID of the word that ends at a state, or -1.
func (t *Trie) WordID(s trie.State) int {
	if t.Compact != nil {
		return compact.WordID(s)
	}
	return t.Array.WordID(uint32(s.Node))
}

// Range returns the IDs of the words at or below a state.
func (t *Trie) Range(s trie.State) (low, high uint32, err error) {
	if t.Compact != nil || s.Node == 0 {
		return s.Low, s.High, nil
	}
	return t.Array.Range(uint32(s.Node))
}

// Spell appends the folded word with an ID in range.
func (t *Trie) Spell(dst []byte, id uint32) ([]byte, error) {
	if t.Compact != nil {
		return t.Compact.Spell(dst, id)
	}
	return t.Array.Spell(dst, id)
}

// Walk returns the state that a prefix leads to, or none.
func (t *Trie) Walk(prefix string) trie.State {
	s := t.Root()
	for r := t.Symbols.Read(prefix); s.Node != 0 && r.Next(); {
		s = t.Child(s, r.Symbol)
	}
	return s
}

// Find returns the ID of a word, or -1.
func (t *Trie) Find(word string) (id int) {
	decided := false
	if t.Compact != nil {
		id, decided = t.Compact.Find(word)
	} else {
		id, decided = t.Array.FindGo(word)
	}
	// The layouts' own loops ignore folding tables. Those can only turn a miss into a hit.
	if decided && (id >= 0 || t.Symbols.Folding == nil) {
		return id
	}
	return t.WordID(t.Walk(word))
}

// Lister lists the children of one state after another, all of one trie. The zero value is ready.
type Lister struct {
	edges []trie.Edge
	climb darray.Climb
}

// Reset makes the Lister ready for another trie, and keeps its memory.
func (l *Lister) Reset() { l.climb.Reset() }

// Children returns the children of a state, the last first. They are valid until
// its next call.
func (l *Lister) Children(t *Trie, s trie.State) (_ []trie.Edge, err error) {
	if t.Compact != nil {
		l.edges, err = t.Compact.Children(l.edges[:0], s)
	} else {
		l.edges, err = t.Array.Children(l.edges[:0], s, &l.climb)
	}
	return l.edges, err
}

// Edges is like [Lister.Children], but gives them in any order, which can be quicker.
// Deeper says that their own children will be listed too.
func (l *Lister) Edges(t *Trie, s trie.State, deeper bool) (_ []trie.Edge, err error) {
	if t.Compact != nil {
		return l.Children(t, s)
	}
	l.edges, err = t.Array.Edges(l.edges[:0], s, &l.climb, deeper)
	return l.edges, err
}

// HasSpacedEnds reports whether some word starts or ends with a space that stands for a whole run.
func (t *Trie) HasSpacedEnds() bool {
	tables := t.Symbols.Folding
	return tables != nil && (tables.EndsInSpace || t.Child(t.Root(), tables.Space).Node != 0)
}
