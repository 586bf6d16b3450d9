package builder

import (
	"errors"
	"math/bits"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/scratch"
)

// assemble returns the whole file.
func (b *Builder) assemble(t *trie, a *alphabet, slots uint32) ([]byte, error) {
	plan := b.plan(t, a, slots)
	image, err := b.pool.New().Extend(plan.Size())
	if err != nil {
		return nil, err
	}
	f, err := plan.Create(image)
	if err != nil {
		return nil, err
	}
	a.writeTo(&f.Alphabet)
	if err := t.columns.moveTo(f); err != nil {
		return nil, err
	}

	var byLayer []uint32
	buffer := b.pool.New()
	if plan.Scan {
		if byLayer, err = scratch.Lengthen[uint32](buffer, int64(t.states)); err != nil {
			return nil, err
		}
	}
	if err := errors.Join(b.writeStates(f, t, a, byLayer), t.nodes.Free()); err != nil {
		return nil, err
	}
	if err := errors.Join(b.link(f, byLayer), buffer.Free()); err != nil {
		return nil, err
	}
	return image, format.Seal(image)
}

func (b *Builder) plan(t *trie, a *alphabet, slots uint32) *format.Plan {
	p := &format.Plan{
		Header: format.Header{
			Binary: b.opts.Binary, FoldCase: b.opts.FoldCase, FoldWidth: b.opts.FoldWidth,
			Wide:  slots > b.tuning.narrowSlots,
			Words: t.words, States: t.states, Slots: slots, Symbols: uint32(len(a.chars)),
			MinDepth: t.minDepth, MaxDepth: uint32(len(t.layers) - 1),
		},
		Pages:         a.pages(),
		Scan:          !b.opts.NoScan,
		Weights:       len(t.columns.weights.Bytes) > 0,
		ValueBytes:    int64(len(t.columns.values.bytes.Bytes)),
		SpellingBytes: int64(len(t.columns.spellings.bytes.Bytes)),
	}
	if p.Scan {
		p.Filter = planFilter(t, len(a.chars))
		// A filter with long grams of varied symbols always beats the table.
		strongFilter := p.Filter.Gram > 4 && p.Symbols > fewSymbols
		p.Table = !strongFilter && t.words > 0 && max(p.Symbols, p.MaxDepth) <= maxTableSymbols && uint64(slots)<<bits.Len32(p.Symbols) <= maxTableCells
	}
	return p
}

const (
	// maxTableCells keeps the threaded automaton within a second-level cache.
	maxTableCells = 1 << 19
	// maxTableSymbols leaves out alphabets so large that few walks start in a text,
	// and words too long for the threaded engine.
	maxTableSymbols = 255
	// maxFilterBits keeps the filter within a second-level cache.
	maxFilterBits = 20
	// fewSymbols is an alphabet, such as DNA or hex, in which short grams are common.
	fewSymbols = 16
)

// planFilter shapes a filter if the words are long enough, and few enough, for
// one to reject most of a text.
func planFilter(t *trie, symbols int) format.FilterShape {
	if t.minDepth < 3 {
		return format.FilterShape{}
	}
	// The shortest word is shared between gram and stride. A longer gram rejects
	// more; a longer stride probes less. Few symbols need the longest gram.
	gram := min(8, t.minDepth, t.minDepth/2+2)
	if symbols <= fewSymbols {
		gram = min(8, t.minDepth)
	}
	stride := min(8, t.minDepth-gram+1)
	grams := uint64(0)
	for _, n := range t.layers[gram : gram+stride] {
		grams += uint64(n)
	}
	if grams > 1<<maxFilterBits/2 {
		return format.FilterShape{}
	}
	return format.FilterShape{Gram: uint8(gram), Stride: uint8(stride), Bits: uint8(min(bits.Len64(grams)+5, maxFilterBits))}
}

// ancestor is a state whose children are being written.
type ancestor struct {
	slot, base uint32
	path       uint64 // as format.Filter.Entry takes it
	isLast     bool
}

// writeStates writes each node into its slot. For a file that scans, it also
// lists the slots in byLayer, shallowest first.
func (b *Builder) writeStates(f *format.File, t *trie, a *alphabet, byLayer []uint32) error {
	next := make([]uint32, len(t.layers)) // in byLayer, by depth
	for depth := 1; depth < len(next); depth++ {
		next[depth] = next[depth-1] + t.layers[depth-1]
	}
	nodes := t.list()
	f.SetState(format.Root, nodes[0].base(), 0, 0, false)
	if byLayer != nil {
		byLayer[0] = format.Root
	}

	above, id := []ancestor{{slot: format.Root, base: nodes[0].base()}}, uint32(0)
	for i, n := range nodes[1:] {
		if i%checkEvery == 0 {
			if err := b.report("filling", int64(i), int64(len(nodes))); err != nil {
				return err
			}
		}
		depth := uint32(len(above))
		parent, symbol := &above[depth-1], a.symbols.at(n.char())
		state := ancestor{parent.base + symbol, n.base(), parent.path>>8 | uint64(symbol)<<56, n.has(isLastKid)}
		f.SetState(state.slot, state.base, parent.slot, id, n.has(isWord))
		if n.has(isWord) {
			f.Ends.Set(id, uint64(state.slot))
			id++
		}
		if byLayer != nil {
			f.Depth.Set(state.slot, uint64(depth))
			byLayer[next[depth]] = state.slot
			next[depth]++
			if cell, bit := f.Filter.Entry(depth, state.path); bit != 0 {
				f.Filter.Cells[cell] |= bit
			}
		}

		if n.has(isPlaced) {
			above = append(above, state)
			continue
		}
		for state.isLast { // a leaf ends every subtree that it is last in
			state, above = above[len(above)-1], above[:len(above)-1]
		}
	}
	return nil
}
