// Package darray is the double-array layout: it writes, reads and verifies the
// sections that package format describes.
//
// Reading trusts nothing. On a damaged file it gives wrong states, but it ends,
// and each ID is in range.
package darray

import (
	"math/bits"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// Array reads a double array. A state's Node is its slot. The kernels read its
// fields, which lie together for them.
type Array struct {
	Cells      [][8]byte
	Mask, Bits uint32
	Words      uint32
	RootBase   uint32
	Wide       bool
	Assembly   bool // whether FindFast decides; tests clear it

	exact   bool // a word that FindFast misses is absent: there are no folding tables to try
	idBits  uint32
	ids     *byte        // if Wide
	direct  *[256]uint32 // these three are of table
	pages   *[256]uint8
	symbols *[4]byte

	File  *format.File
	table *symbols.Table
}

// Init reads f, whose alphabet is in table.
func (a *Array) Init(f *format.File, table *symbols.Table) {
	*a = Array{
		Cells: f.Units.Cells, Mask: f.Units.Mask, Bits: f.Units.Bits, Words: f.Words, Wide: f.Wide,
		RootBase: f.Units.Base(f.Units.At(format.Root)), Assembly: hasAssembly, exact: table.Folding == nil,
		direct: &table.Direct, pages: &table.Pages, symbols: &table.Cells[0], File: f, table: table,
	}
	if f.Wide {
		a.ids, a.idBits = &f.Section("ids")[0], uint32(max(1, bits.Len32(f.Words)))
	}
}

// ID returns the least ID at or below a slot. The dictionary must not be empty.
func (a *Array) ID(slot uint32) uint32 {
	return min(a.File.ID(min(slot, a.File.Slots-1)), a.Words-1)
}

// IDAt is ID for a slot whose unit is at hand.
func (a *Array) IDAt(slot uint32, unit format.Unit) uint32 {
	if a.Wide {
		return a.ID(slot)
	}
	return min(unit.NarrowID(), a.Words-1)
}

// WordID returns the ID of the word that ends at a slot, or -1.
func (a *Array) WordID(slot uint32) int {
	if !a.File.Units.At(slot).IsWord() || a.Words == 0 {
		return -1
	}
	return int(a.ID(slot))
}

// Range returns the IDs of the words at or below a slot. They are consecutive,
// and the state knows the first.
func (a *Array) Range(slot uint32) (low, high uint32, err error) {
	if slot == format.Root {
		return 0, a.Words, nil
	}
	if low = a.File.ID(slot); low >= a.Words {
		return 0, 0, trie.ErrStructure
	}
	// Gallop, then bisect: most ranges are short.
	inside, step := low, uint32(1)
	for high = a.Words; step < high-inside && a.isBelow(inside+step, slot, low); step *= 2 {
		if inside += step; step == longRange {
			if end, found := a.nextSibling(slot, low); found {
				return low, end, nil
			}
		}
	}
	for high = inside + min(step, high-inside); high-inside > 1; {
		if mid := inside + (high-inside)/2; a.isBelow(mid, slot, low) {
			inside = mid
		} else {
			high = mid
		}
	}
	return low, high, nil
}

const (
	// longRange is the step of a gallop at which the rest of it is likely to cost more than
	// looking at a state's siblings does.
	longRange = 2
	// siblingSlots is the most slots that are read for that. It leaves out large alphabets.
	siblingSlots = 1024
)

// nextSibling returns the first ID after those below a state, given the first of them. That
// is the first ID of its next sibling, or else of its parent's, and so on.
func (a *Array) nextSibling(slot, low uint32) (id uint32, found bool) {
	units, symbols := &a.File.Units, max(a.File.Symbols, 1)
	for left := siblingSlots / symbols; left > 0; left-- {
		if id = a.Words; slot == format.Root {
			return id, true
		}
		slot = units.Check(units.At(slot))
		var room [64]trie.Edge
		for _, sibling := range a.tryEachSymbol(room[:0], slot) {
			if first := a.ID(uint32(sibling.Node)); first > low {
				id = min(id, first)
			}
		}
		if id < a.Words {
			return id, true
		}
	}
	return 0, false
}

// isBelow reports whether a word after the ID first lies below the state whose
// first word that is.
func (a *Array) isBelow(id, state, first uint32) bool {
	f := a.File
	at := f.Ends.At(id)
	for range f.MaxDepth {
		if at == state {
			return true
		}
		// A wide file keeps its IDs apart, where reading them costs more than climbing on.
		unit := f.Units.At(at)
		if at <= format.Root || !a.Wide && unit.NarrowID() < first {
			break
		}
		at = f.Units.Check(unit)
	}
	return false
}

// Spell appends the folded word with an ID in range, by climbing from its last
// state to the root.
func (a *Array) Spell(dst []byte, id uint32) ([]byte, error) {
	f, start := a.File, len(dst)
	for state, depth := f.Ends.At(id), uint32(0); state != format.Root; depth++ {
		parent, symbol := f.Units.Edge(state)
		char := f.Alphabet.Char(symbol)
		if char < 0 || depth == f.MaxDepth {
			return dst, trie.ErrStructure
		}
		n := len(dst)
		if dst = a.table.Kind.Append(dst, char); len(dst) > n+1 {
			slices.Reverse(dst[n:])
		}
		state = parent
	}
	slices.Reverse(dst[start:])
	return dst, nil
}

// Climb is the way from the end of a word up to the last child found. Keeping it
// between calls of [Array.Children] makes going down one long word linear.
type Climb struct {
	slots []uint32
	id    uint32
}

// Reset forgets the way.
func (c *Climb) Reset() { c.slots = c.slots[:0] }

// Children appends the children of a state, the last first.
// The last word below a state leads up to its last child, and the word before that
// child's first leads to the child before. So the cost does not depend on the size
// of the alphabet.
func (a *Array) Children(dst []trie.Edge, s trie.State, climb *Climb) ([]trie.Edge, error) {
	f, slot := a.File, uint32(s.Node)
	unit, low := f.Units.At(slot), f.ID(slot)
	if unit.IsWord() {
		low++
	}
	if s.High == 0 { // it was not found as a child here
		var err error
		if _, s.High, err = a.Range(slot); err != nil {
			return dst, err
		}
	}
	for high := s.High; high > low; {
		child := climb.toward(f, slot, high-1)
		if child == 0 {
			return dst, trie.ErrStructure
		}
		first, symbol := f.ID(child), child-f.Units.Base(unit)
		if first >= high || symbol == 0 {
			return dst, trie.ErrStructure
		}
		dst = append(dst, trie.Edge{State: trie.State{Node: uint64(child), Low: first, High: high}, Symbol: symbol})
		high = first
	}
	return dst, nil
}

// toward returns the child of state that leads to a word, or 0 on a damaged file.
func (c *Climb) toward(f *format.File, state, id uint32) uint32 {
	if n := len(c.slots) - 1; n > 0 && c.id == id && c.slots[n] == state {
		c.slots = c.slots[:n]
		return c.slots[n-1]
	}
	c.slots, c.id = c.slots[:0], id
	for at := f.Ends.At(id); at != state; at = f.Units.Check(f.Units.At(at)) {
		if at == 0 || at >= f.Slots || len(c.slots) == int(f.MaxDepth) {
			return 0
		}
		c.slots = append(c.slots, at)
	}
	if len(c.slots) == 0 {
		return 0
	}
	return c.slots[len(c.slots)-1]
}
