package darray

import (
	"errors"
	"math/bits"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
)

// Tuning holds the thresholds that tests lower.
type Tuning struct {
	// NarrowSlots is the most slots that get narrow units.
	NarrowSlots uint32
	// Stretches are the sizes at which a subtree gets a stretch of slots to itself,
	// inside that of a larger one. Whole-trie layers would put every step of a word
	// on another page.
	Stretches []uint32
}

// Tuned has stretches of a page, a few cache lines, and parts of a line.
var Tuned = Tuning{NarrowSlots: format.NarrowSlots, Stretches: []uint32{512, 64, 16, 4, 1}}

// Writer turns a list that is labelled with symbols into a double array, and uses
// the list up.
type Writer struct {
	List   *trie.List
	Pool   *scratch.Pool
	Tuning Tuning
	Report trie.Report
}

// Plan places the states, and completes a plan that has its Symbols and Scan.
func (w *Writer) Plan(p *format.Plan) (err error) {
	w.List.Describe(&p.Header)
	if p.Slots, err = w.place(p.Symbols); err != nil {
		return err
	}
	p.Wide = p.Slots > w.Tuning.NarrowSlots
	if p.Scan {
		p.Filter = planFilter(w.List, p.Symbols)
		// A filter with long grams of varied symbols always beats the table.
		strongFilter := p.Filter.Gram > 4 && p.Symbols > fewSymbols
		p.Table = !strongFilter && p.Words > 0 && max(p.Symbols, p.MaxDepth) <= maxTableSymbols && uint64(p.Slots)<<bits.Len32(p.Symbols) <= maxTableCells
	}
	return nil
}

// Fill writes the planned sections.
func (w *Writer) Fill(f *format.File) (err error) {
	var byLayer []uint32
	buffer := w.Pool.New()
	if f.Fail.Present() {
		if byLayer, err = scratch.Lengthen[uint32](buffer, int64(f.States)); err != nil {
			return err
		}
	}
	if err := errors.Join(w.writeStates(f, byLayer), w.List.Free()); err != nil {
		return err
	}
	return errors.Join(w.link(f, byLayer), buffer.Free())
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
func planFilter(t *trie.List, symbols uint32) format.FilterShape {
	if t.MinDepth < 3 {
		return format.FilterShape{}
	}
	// The shortest word is shared between gram and stride. A longer gram rejects
	// more; a longer stride probes less. Few symbols need the longest gram.
	gram := min(8, t.MinDepth, t.MinDepth/2+2)
	if symbols <= fewSymbols {
		gram = min(8, t.MinDepth)
	}
	stride := min(8, t.MinDepth-gram+1)
	grams := uint64(0)
	for _, n := range t.Layers[gram : gram+stride] {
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
func (w *Writer) writeStates(f *format.File, byLayer []uint32) error {
	next := make([]uint32, len(w.List.Layers)) // in byLayer, by depth
	for depth := 1; depth < len(next); depth++ {
		next[depth] = next[depth-1] + w.List.Layers[depth-1]
	}
	nodes := w.List.Nodes()
	f.SetState(format.Root, baseOf(nodes[0]), 0, 0, false)
	if byLayer != nil {
		byLayer[0] = format.Root
	}

	above, id := []ancestor{{slot: format.Root, base: baseOf(nodes[0])}}, uint32(0)
	for i, n := range nodes[1:] {
		if i%trie.ReportEvery == 0 {
			if err := w.Report("filling", int64(i), int64(len(nodes))); err != nil {
				return err
			}
		}
		depth := uint32(len(above))
		parent, symbol := &above[depth-1], n.Label()
		state := ancestor{parent.base + symbol, baseOf(n), parent.path>>8 | uint64(symbol)<<56, n[0]&isLastKid != 0}
		f.SetState(state.slot, state.base, parent.slot, id, n.IsWord())
		if n.IsWord() {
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

		if n[0]&isPlaced != 0 {
			above = append(above, state)
			continue
		}
		for state.isLast { // a leaf ends every subtree that it is last in
			state, above = above[len(above)-1], above[:len(above)-1]
		}
	}
	return nil
}
