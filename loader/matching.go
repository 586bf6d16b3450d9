package loader

import (
	"cmp"
	"iter"
	"slices"

	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/text/pattern"
	"github.com/datdict/datdict/internal/trie"
)

// Matching yields the entries whose whole word matches a regular expression in the
// syntax of package regexp, in ID order. It visits only the prefixes that could
// still match, and takes bounded memory whatever the expression. It obeys case
// folding; under other folding it sees the folded word. In a binary dictionary a
// character is a byte.
func (d *Dict) Matching(expression string) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		p, err := pattern.Compile(expression, d.info.FoldCase, d.info.Binary)
		search, err := patternSearch{pattern: p}, cmp.Or(d.wordsOnly("matching a pattern"), err)
		for err == nil {
			e := Entry{ID: -1}
			err = d.read(func(v *view) error {
				id, err := search.next(&v.trie)
				if id >= 0 {
					e, err = v.entry(id)
				}
				return err
			})
			if err == nil && (e.ID < 0 || !yield(e, nil)) {
				return
			}
		}
		yield(Entry{}, err)
	}
}

// patternSearch walks the trie and the pattern together, depth first.
type patternSearch struct {
	pattern *pattern.Pattern
	classes []int32 // by symbol: one more than its class, once that is known
	todo    []candidate
	pushed  uint32
	lister  layout.Lister
}

type candidate struct {
	state trie.State
	at    *pattern.State
}

// next returns the next ID, or -1 after the last.
func (s *patternSearch) next(t *layout.Trie) (int, error) {
	if s.classes == nil {
		s.classes, s.todo = make([]int32, len(t.File.Alphabet.Chars)), []candidate{{t.Root(), s.pattern.Start}}
	}
	for len(s.todo) > 0 {
		c := s.todo[len(s.todo)-1]
		s.todo = s.todo[:len(s.todo)-1]
		if err := s.follow(t, c); err != nil {
			return -1, err
		}
		if c.at.Accepts {
			if id := t.WordID(c.state); id >= 0 {
				return id, nil
			}
		}
	}
	return -1, nil
}

// follow queues the children that the pattern allows, the last first.
func (s *patternSearch) follow(t *layout.Trie, c candidate) error {
	// A few characters are quicker to try than to list the children. But folding tables may
	// fold a folded character again, and then its symbol is not the one that the word has.
	if !c.at.Many && t.Symbols.Folding == nil {
		for _, char := range slices.Backward(c.at.Only) {
			if symbol := t.Symbols.Of(char); t.File.Alphabet.Char(symbol) == char {
				s.push(t, c, trie.Edge{State: t.Child(c.state, symbol), Symbol: symbol})
			}
		}
	} else {
		children, err := s.lister.Children(t, c.state)
		if err != nil {
			return err
		}
		for _, child := range children {
			s.push(t, c, child)
		}
	}
	if s.pushed >= t.File.States {
		return trie.ErrStructure
	}
	return nil
}

func (s *patternSearch) push(t *layout.Trie, from candidate, e trie.Edge) {
	if e.Node == 0 || e.Symbol >= uint32(len(s.classes)) {
		return
	}
	class := &s.classes[e.Symbol]
	if *class == 0 {
		*class = int32(s.pattern.Class(t.File.Alphabet.Char(e.Symbol))) + 1
	}
	if next := s.pattern.Next(from.at, int(*class-1)); next != nil {
		s.todo, s.pushed = append(s.todo, candidate{e.State, next}), s.pushed+1
	}
}
