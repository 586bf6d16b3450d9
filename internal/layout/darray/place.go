package darray

import (
	"math/bits"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
)

// What the placer keeps in a node. Once it is placed, its base replaces its size.
const (
	isPlaced  = trie.LayoutFlag << iota // it has children, and they have slots
	isLastKid                           // of its parent
)

func baseOf(n trie.Node) uint32 {
	if n[0]&isPlaced != 0 {
		return n[1]
	}
	return 0
}

// placer assigns each node a base at which all its children find free slots.
type placer struct {
	nodes       []trie.Node
	symbolCount uint32
	buffer      *scratch.Buffer
	used        []uint64 // one bit a slot
	slots       uint32   // one past the last used
	placed      int64    // states that have a slot

	// from is, for each class of degree, the first slot at which the last search
	// succeeded. A search starts there: what failed one node will fail its like.
	from [degreeClasses]uint32

	symbols     []uint32
	layer, next []uint32
}

// place lays out the top of the trie layer by layer, then each subtree below it
// in the same way, in a stretch of its own. It returns the number of slots.
func (w *Writer) place(symbols uint32) (uint32, error) {
	p := &placer{nodes: w.List.Nodes(), symbolCount: symbols, buffer: w.Pool.New(), slots: format.Root + 1, placed: 1}
	if err := p.cover(format.Root); err != nil {
		return 0, err
	}
	p.used[0] = 1<<(format.Root+1) - 1

	var reported int64
	report := func() error {
		if p.placed < reported {
			return nil
		}
		reported = p.placed + trie.ReportEvery
		return w.Report("placing", p.placed, int64(w.List.States))
	}
	for i := range w.List.States {
		n := p.nodes[i]
		if n[0]&isPlaced != 0 || n.Size() == 1 {
			continue
		}
		stretches := w.Tuning.Stretches
		for n.Size() <= stretches[0] {
			stretches = stretches[1:]
		}
		if err := p.placeLayers(i, stretches[0], report); err != nil {
			return 0, err
		}
	}
	return p.slots, p.buffer.Free()
}

// placeLayers places, layer by layer from top, every node whose subtree has more
// than least states. A run of only children is placed at once, to lie together.
func (p *placer) placeLayers(top, least uint32, report func() error) error {
	p.layer = append(p.layer[:0], top)
	for len(p.layer) > 0 {
		p.next = p.next[:0]
		for _, i := range p.layer {
			if err := report(); err != nil {
				return err
			}
			for ; p.nodes[i].Size() > least; i++ {
				only := p.nodes[i+1].Size() == p.nodes[i].Size()-1
				if err := p.placeChildren(i, least, !only); err != nil {
					return err
				}
				if !only {
					break
				}
			}
		}
		p.layer, p.next = p.next, p.layer
	}
	return nil
}

// placeChildren gives node i its base. If queue is set, its children with more
// than least states join the next layer.
func (p *placer) placeChildren(i, least uint32, queue bool) error {
	symbols, last := p.symbols[:0], i
	for child, end := i+1, i+p.nodes[i].Size(); child < end; child += p.nodes[child].Size() {
		symbols, last = append(symbols, p.nodes[child].Label()), child
		if queue && p.nodes[child].Size() > least {
			p.next = append(p.next, child)
		}
	}
	p.symbols = symbols
	// No base is above the last used slot, so this is as far as a search reads.
	if err := p.cover(uint64(p.slots) + 2*uint64(p.symbolCount)); err != nil {
		return err
	}
	base := p.findBase(symbols)
	for _, symbol := range symbols {
		slot := base + symbol
		p.used[slot/64] |= 1 << (slot % 64)
		p.slots = max(p.slots, slot+1)
	}
	if p.slots > format.MaxSlots {
		return trie.ErrTooLarge
	}
	p.placed += int64(len(symbols))
	p.nodes[last][0] |= isLastKid
	p.nodes[i] = trie.Node{p.nodes[i][0] | isPlaced, base}
	return nil
}

// cover extends the bitmap well past a slot.
func (p *placer) cover(slot uint64) (err error) {
	if need := int64(slot/64) + 4; need > int64(len(p.used)) {
		p.used, err = scratch.Lengthen[uint64](p.buffer, need+512)
	}
	return err
}

const degreeClasses = 64 + 21

func degreeClass(degree int) int {
	if degree < 64 {
		return degree
	}
	return 63 + bits.Len(uint(degree))
}

// findBase returns a base of at least 1 at which every symbol's slot is free.
// It tries 64 bases at once.
func (p *placer) findBase(symbols []uint32) uint32 {
	lowest := symbols[0]
	for _, symbol := range symbols {
		lowest = min(lowest, symbol)
	}
	from := &p.from[degreeClass(len(symbols))]
	for base := max(*from, lowest+1) - lowest; ; base += 64 {
		free := ^uint64(0)
		for _, symbol := range symbols {
			word, bit := (base+symbol)/64, (base+symbol)%64
			if free &^= p.used[word]>>bit | p.used[word+1]<<1<<(63-bit); free == 0 {
				break
			}
		}
		if free != 0 {
			base += uint32(bits.TrailingZeros64(free))
			*from = max(*from, max(base+lowest, lookBack)-lookBack)
			return base
		}
	}
}

// lookBack is how many slots before its last success a search starts. More fills
// more holes, and takes longer.
const lookBack = 48
