package loader

import (
	"iter"

	"github.com/datdict/datdict/format"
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
// a state has may differ between releases of the builder.
func (d *Dict) States() iter.Seq2[State, error] {
	return func(yield func(State, error) bool) {
		for slot := uint32(format.Root); slot < uint32(d.info.Slots); slot++ {
			var s State
			if err := d.read(func(v *view) error { s = v.state(slot); return nil }); err != nil {
				yield(State{}, err)
				return
			}
			if (slot == format.Root || s.Check != 0) && !yield(s, nil) {
				return
			}
		}
	}
}

func (v *view) state(slot uint32) State {
	f := v.file
	unit := f.Units.At(slot)
	parent, symbol := f.Units.Edge(slot)
	s := State{Slot: int(slot), Base: int(f.Units.Base(unit)), Check: int(parent), ID: v.trie.Array.WordID(slot)}
	if parent != 0 {
		s.Char = f.Alphabet.Char(symbol)
	}
	if f.Fail.Present() {
		s.Fail = int(f.Fail.At(slot))
	}
	return s
}
