package entries

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/trie"
)

// walk spells a trie's keys in turn. Each keeps what it shares with the one before, so a
// state is visited once, where spelling by ID would visit it for every word below it.
type walk struct {
	key []byte

	// In a double array: the states of the last key, and those that the next one adds.
	path  []step
	added []step

	// In a compact trie: the edges not yet taken, the next one last.
	waiting  []branch
	children []trie.Edge
}

type step struct {
	slot, symbol uint32
	size         int // of the key up to and including it
}

type branch struct {
	trie.Edge
	depth uint32
	size  int // of the key before it
}

// next returns the key with an ID, which is 0 or one more than the last.
func (w *walk) next(t *layout.Trie, id uint32) (key []byte, err error) {
	if t.Compact != nil {
		err = w.descend(t, id)
	} else {
		err = w.climb(t, id)
	}
	return w.key, err
}

// climb goes up from a word's end until it meets a state that an earlier word has passed.
func (w *walk) climb(t *layout.Trie, id uint32) error {
	f, added := t.File, w.added[:0]
	at := f.Ends.At(id)
	for at > format.Root && at < f.Slots && f.ID(at) == id && len(added) < int(f.MaxDepth) {
		parent, symbol := f.Units.Edge(at)
		added, at = append(added, step{slot: at, symbol: symbol}), parent
	}
	path, size := w.path, 0
	for len(path) > 0 && path[len(path)-1].slot != at {
		path = path[:len(path)-1]
	}
	if len(added) == 0 || len(path) == 0 && at != format.Root || len(path)+len(added) > int(f.MaxDepth) {
		return trie.ErrStructure
	}
	if len(path) > 0 {
		size = path[len(path)-1].size
	}
	w.key = w.key[:size]
	for i := len(added) - 1; i >= 0; i-- {
		if !w.extend(t, added[i].symbol) {
			return trie.ErrStructure
		}
		path = append(path, step{slot: added[i].slot, size: len(w.key)})
	}
	w.path, w.added = path, added
	return nil
}

// descend goes on depth first, up to the next state where a word ends.
func (w *walk) descend(t *layout.Trie, id uint32) error {
	if id == 0 {
		if err := w.push(t, t.Root(), 1); err != nil {
			return err
		}
	}
	for len(w.waiting) > 0 {
		b := w.waiting[len(w.waiting)-1]
		w.waiting, w.key = w.waiting[:len(w.waiting)-1], w.key[:b.size]
		if b.Low != id || b.depth > t.File.MaxDepth || !w.extend(t, b.Symbol) {
			break
		}
		if err := w.push(t, b.State, b.depth+1); err != nil || compact.WordID(b.State) >= 0 {
			return err
		}
	}
	return trie.ErrStructure
}

// push notes the children of the state that the key leads to.
func (w *walk) push(t *layout.Trie, s trie.State, depth uint32) (err error) {
	if !compact.HasArcs(s) {
		return nil
	}
	w.children, err = t.Compact.Children(w.children[:0], s)
	for _, e := range w.children {
		w.waiting = append(w.waiting, branch{e, depth, len(w.key)})
	}
	return err
}

// extend adds a symbol's character to the key, and reports whether it has one.
func (w *walk) extend(t *layout.Trie, symbol uint32) bool {
	char := t.File.Alphabet.Char(symbol)
	w.key = t.Symbols.Kind.Append(w.key, char)
	return char >= 0
}
