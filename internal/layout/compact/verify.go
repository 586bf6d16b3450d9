package compact

import (
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// Verify checks the automaton, given a sound alphabet.
func (t *Trie) Verify() error { return t.Unfold(func(int, uint32, bool) error { return nil }) }

// Unfold passes each node of the words' trie to visit, in the order of a
// [trie.List]. It verifies as it goes, so the nodes are a trie whatever the file holds.
func (t *Trie) Unfold(visit func(depth int, symbol uint32, isWord bool) error) error {
	f := t.file
	u := unfolding{Trie: t, visit: visit, states: 1, shortest: f.MaxDepth}
	if f.Words > 0 {
		if err := u.state(t.Root(), 1); err != nil {
			return err
		}
	}
	if u.states != f.States || u.shortest != f.MinDepth || u.longest != f.MaxDepth {
		return trie.Damaged(section, "the header's counts do not fit the words, whose states number", u.states)
	}
	return nil
}

type unfolding struct {
	*Trie
	visit                     func(depth int, symbol uint32, isWord bool) error
	states, shortest, longest uint32
}

// state checks the arcs of a state, which lead to a depth, and all below them.
func (u *unfolding) state(s trie.State, depth uint32) error {
	c := u.enter(s)
	d, first := &c.directory, c.low
	low, entry, run, before := first, uint64(0), 0, rune(-1)
	for more := true; more && run <= maxRun; {
		at := c.at
		var e trie.Edge
		e, more = u.next(&c)
		char := u.file.Alphabet.Char(e.Symbol)
		if u.states++; e.Node == 0 || uint64(e.Low) != low || char <= before || depth > u.file.MaxDepth || u.states > u.file.States {
			return trie.Damaged(section, "wrong arc toward ID", uint32(low))
		}
		if entry < d.entries {
			if arc, count := d.entry(u.arcs, entry+1); arc == at && first+count == low && u.arcs.Field(d.chars+entry*u.charBits, u.charBits) == uint64(char) {
				entry, run = entry+1, 0
			}
		}
		if c.shape == 0 {
			run++
		}
		if err := u.target(e, depth); err != nil {
			return err
		}
		before, low = char, uint64(e.High)
	}
	if entry != d.entries || run > maxRun || max(c.shape.rowBits(), d.rowBits-d.countBits) > pack.MaxPeek {
		return trie.Damaged(section, "wrong directory at ID", s.Low)
	}
	return nil
}

func (u *unfolding) target(e trie.Edge, depth uint32) error {
	isWord := WordID(e.State) >= 0
	if isWord {
		u.shortest, u.longest = min(u.shortest, depth), max(u.longest, depth)
	}
	if err := u.visit(int(depth), e.Symbol, isWord); err != nil {
		return err
	}
	if e.Node>>nodeShift != 0 {
		return u.state(e.State, depth+1)
	}
	if !isWord || HasArcs(e.State) || e.High != e.Low+1 {
		return trie.Damaged(section, "wrong count before ID", e.High)
	}
	return nil
}
