// Package edits finds the words of a trie that are a few edits from a query, or that start
// with something which is.
//
// A walk follows the query through the trie, and at each step branches into the edits that
// it can still afford. Three things keep that cheap:
//
//   - A walk edits only where the word departs from the query, since taking a symbol that
//     agrees is never worse. So only a bounded number of walks reach one state, however
//     repetitive the words are.
//   - Nearly all walks have no edit left and fail within a step or two. They are advanced in
//     batches, so that no branch depends on one of them and their cache misses overlap.
//   - Each distance is a search of its own, which costs some ten times the one before. A
//     caller that has enough results never pays for the next.
package edits

import (
	"slices"

	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// MaxDistance is the most edits that a search allows.
const MaxDistance = 3

const (
	// batch is how many walks gather before they are advanced. It keeps them in the
	// first-level cache, and bounds a search's memory.
	batch = 256
	// walksPerState is more than the ways in which MaxDistance edits can reach one state
	// of a sound trie. It ends a search of a damaged one.
	walksPerState = 512
)

// Edits in a row can be made in any order, so a walk makes them in one: insertions, then
// substitutions, then deletions. An insertion next to a deletion would be a dearer substitution.
// These values of [trie.Walk.Edited] say which edit a walk has just made.
const (
	inserted = iota + 1
	substituted
)

// Options say what counts as near.
type Options struct {
	// Swaps makes exchanging two neighbours one edit. No symbol is edited twice.
	Swaps bool
	// Prefix accepts a word if any prefix of it is near the query.
	Prefix bool
}

// Search finds the words at distance 0, then those at distance 1, and so on. It holds no
// reference to a trie between calls, and can be used again after [Search.Start].
type Search struct {
	Options
	query    []uint32 // its symbols, and then one that ends every walk, even in a damaged trie
	distance int      // that of the next search

	walks  [MaxDistance + 1][]trie.Walk // by the edits that they have left
	budget int64                        // of steps

	lister   layout.Lister
	listed   trie.State // two walks in a row often stand at one state
	children []trie.Edge

	found, fresh, seen []Span
}

// Start begins a search for a query.
func (s *Search) Start(t *layout.Trie, query string, o Options) {
	s.Options, s.distance, s.seen, s.listed = o, 0, s.seen[:0], trie.State{}
	s.lister.Reset()
	// A query that is cut at this length is still too long to be near any word.
	s.query = append(t.Symbols.AppendSymbols(s.query[:0], query, int(t.File.MaxDepth)+MaxDistance+1), symbols.Outside)
}

// Next returns the IDs of the words at the next distance, in rising order. They are valid
// until its next call. It may be called MaxDistance+1 times.
func (s *Search) Next(t *layout.Trie) ([]Span, error) {
	for left := range s.walks {
		s.walks[left] = s.walks[left][:0]
	}
	s.found, s.budget = s.found[:0], walksPerState*int64(t.File.States)
	s.add(s.distance, t.Root(), 0)
	if err := s.finishBatches(t, s.distance, 1); err != nil {
		return nil, err
	}
	s.distance++
	// A word can also be reached with more edits than it needs.
	s.fresh = appendWithout(s.fresh[:0], union(s.found), s.seen)
	s.seen = union(append(s.seen, s.fresh...))
	return s.fresh, nil
}

// Size returns roughly how many bytes the search holds on to.
func (s *Search) Size() int {
	size := 4*cap(s.query) + 24*cap(s.children) + 8*(cap(s.found)+cap(s.fresh)+cap(s.seen))
	for _, walks := range s.walks {
		size += 24 * cap(walks)
	}
	return size
}

// add queues a walk that has some edits left, unless its state is none.
func (s *Search) add(left int, state trie.State, at int) {
	if state.Node != 0 {
		s.walks[left] = append(s.walks[left], trie.Walk{State: state, At: int32(at)})
	}
}

// finishBatches finishes each batch of at least so many walks that have at most so many
// edits left.
func (s *Search) finishBatches(t *layout.Trie, left, least int) error {
	for ; left >= 0; left-- {
		if len(s.walks[left]) < least {
			continue
		}
		for walks := s.walks[left]; len(walks) > 0; walks = t.Advance(walks, s.query) {
			if s.budget -= int64(len(walks)); s.budget < 0 {
				return trie.ErrStructure
			}
			if err := s.visit(t, walks, left); err != nil {
				return err
			}
		}
		s.walks[left] = s.walks[left][:0]
	}
	return nil
}

// visit lets walks branch where they stand. If they have no edit left, it accepts those
// that have reached the query's end.
func (s *Search) visit(t *layout.Trie, walks []trie.Walk, left int) error {
	if left == 0 {
		return s.accept(t, walks)
	}
	for _, w := range walks {
		if err := s.branch(t, w, left); err != nil {
			return err
		}
		if err := s.finishBatches(t, left-1, batch); err != nil {
			return err
		}
	}
	return nil
}

func (s *Search) accept(t *layout.Trie, walks []trie.Walk) error {
	end := int32(len(s.query) - 1)
	for i := range walks {
		if w := &walks[i]; w.At != end {
			continue
		} else if s.Prefix {
			low, high, err := t.Range(w.State)
			if err != nil {
				return err
			}
			s.found = append(s.found, Span{low, high})
		} else if id := t.WordID(w.State); id >= 0 {
			s.found = append(s.found, Span{uint32(id), uint32(id) + 1})
		}
	}
	return nil
}

// branch queues the walks that start with an edit where w stands.
func (s *Search) branch(t *layout.Trie, w trie.Walk, left int) (err error) {
	at := int(w.At)
	rest := s.query[at : len(s.query)-1]
	if 0 < len(rest) && len(rest) <= left && w.Edited != inserted { // delete all that remains
		s.add(left-len(rest), w.State, at+len(rest))
	}
	if s.Prefix && len(rest) <= 1 {
		return nil // any other edit leads below a state that is accepted whole
	}

	// Deletions run up to a symbol that the word has.
	for n := 1; n <= left && n < len(rest); n++ {
		if slices.Contains(rest[:n], rest[n]) {
			continue // the word had that symbol sooner
		}
		child := t.Child(w.State, rest[n])
		if w.Edited != inserted {
			s.add(left-n, child, at+n+1)
		}
		if n == 1 && s.Swaps && child.Node != 0 {
			s.add(left-1, t.Child(child, rest[0]), at+2)
		}
	}

	if s.listed != w.State {
		if s.children, err = s.lister.Edges(t, w.State, left > 1); err != nil {
			return err
		}
		s.listed = w.State
	}
	walks, agreeing := s.walks[left-1], s.query[w.At]
	for i := range s.children {
		child := &s.children[i]
		if child.Symbol == agreeing {
			continue
		}
		if w.Edited != substituted {
			walks = append(walks, trie.Walk{State: child.State, At: w.At, Edited: inserted})
		}
		if len(rest) > 0 {
			walks = append(walks, trie.Walk{State: child.State, At: w.At + 1, Edited: substituted})
		}
	}
	s.walks[left-1] = walks
	return nil
}
