package loader

import (
	"iter"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
)

// State is one used slot of the double array.
type State struct {
	Slot  int  // the root's is 1
	Base  int  // 0 if it has no children
	Check int  // its parent's slot; 0 for the root
	Fail  int  // 0 for the root, and in a dictionary without scan data
	Char  rune // on the edge from its parent, folded; a byte if binary; 0 for the root
	ID    int  // of the word that ends here, or -1
}

// States yields the automaton in slot order, for tools that show it. Which slot
// a state has may differ between releases of the builder. A compact dictionary is
// expanded for it.
func (d *Dict) States() iter.Seq2[State, error] {
	return func(yield func(State, error) bool) {
		var t *layout.Trie
		err := d.wordsOnly("showing the automaton")
		if err != nil {
			yield(State{}, err)
			return
		}
		err = d.read(func(v *view) error {
			if t = &v.trie; t.Compact == nil {
				return nil
			}
			t = new(layout.Trie)
			return t.Expand(&v.trie, v.maxSize)
		})
		for slot := uint32(format.Root); err == nil && slot < t.File.Slots; slot++ {
			var s State
			err = d.read(func(*view) error { s = stateAt(t, slot); return nil })
			if err == nil && (slot == format.Root || s.Check != 0) && !yield(s, nil) {
				return
			}
		}
		if err != nil {
			yield(State{}, err)
		}
	}
}

func stateAt(t *layout.Trie, slot uint32) State {
	f := t.File
	unit := f.Units.At(slot)
	parent, symbol := f.Units.Edge(slot)
	s := State{Slot: int(slot), Base: int(f.Units.Base(unit)), Check: int(parent), ID: t.Array.WordID(slot)}
	if parent != 0 {
		s.Char = f.Alphabet.Char(symbol)
	}
	if f.Fail.Present() {
		s.Fail = int(f.Fail.At(slot))
	}
	return s
}
