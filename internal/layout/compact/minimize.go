package compact

import (
	"errors"
	"slices"

	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
)

// arc leads to a state by a symbol.
type arc struct {
	label  uint32 // the symbol, above whether the target is a word
	target uint32
}

func (a arc) symbol() uint32 { return a.label >> 1 }
func (a arc) word() uint32   { return a.label & 1 }

// state is a set of suffixes. State 0 is the leaf, and each state comes after its
// targets.
type state struct {
	end   uint32 // of its arcs, which start where those of the state before end
	count uint32 // words below it
	uses  uint32 // arcs that lead to it
	place uint32 // in the shared table, from 1; 0 if it is nested wherever it is used
	paths uint32 // prefixes that lead to it
	size  [2]uint32
	// chain is a range of the list's nodes: only children, which lead up to the state's
	// one arc, and which are not offered for sharing.
	chain [2]uint32
}

func (s *state) bits() uint64        { return uint64(s.size[0]) | uint64(s.size[1])<<32 }
func (s *state) setBits(bits uint64) { s.size = [2]uint32{uint32(bits), uint32(bits >> 32)} }

// automaton is the smallest one that accepts the words. Its last state is the root.
type automaton struct {
	stateBuffer, arcBuffer *scratch.Buffer
	states                 []state
	arcs                   []arc
}

func (a *automaton) arcsOf(s uint32) []arc { return a.arcs[a.states[s-1].end:a.states[s].end] }

// minimize merges the equal subtrees of a list, from its last node to its first.
func (w *Writer) minimize() (*automaton, error) {
	a := &automaton{stateBuffer: w.Pool.New(), arcBuffer: w.Pool.New()}
	if err := a.add(nil); err != nil {
		return nil, err
	}
	index, nodes := scratch.NewIndex(w.Pool), w.List.Nodes()
	// The subtrees that await their parent, the first last, and where each ends.
	var waiting []arc
	var ends []uint32
	for i, steps := len(nodes)-1, 0; i >= 0; i-- {
		if steps++; steps%trie.ReportEvery == 1 {
			if err := w.Report("sharing", int64(len(nodes)-1-i), int64(len(nodes))); err != nil {
				return nil, err
			}
		}
		n, first, known := nodes[i], len(waiting), len(a.states)
		end, up := uint32(i)+n.Size(), arc{label: n.Label() << 1}
		for first > 0 && ends[first-1] <= end {
			first--
		}
		if children := waiting[first:]; len(children) > 0 {
			slices.Reverse(children)
			var err error
			if up.target, err = a.intern(children, index); err != nil {
				return nil, err
			}
		}
		top := i
		if len(a.states) > known { // the state is new
			top = chainAbove(nodes, i)
		}
		if top+minChain <= i {
			if err := a.add([]arc{{n.Label() << 1, up.target}}); err != nil {
				return nil, err
			}
			a.states[up.target+1].chain = [2]uint32{uint32(top + 1), uint32(i)}
			i, n, up = top, nodes[top], arc{nodes[top].Label() << 1, up.target + 1}
		}
		if n.IsWord() {
			up.label |= 1
		}
		waiting, ends = append(waiting[:first], up), append(ends[:first], end)
	}
	return a, index.Free()
}

// minChain is the shortest run of only children above a new state that is taken whole.
// Digests and URLs then need no state for each character. A suffix that is long and
// common is still shared, a character further each time that it comes.
const minChain = 16

// chainAbove returns the highest node from which only children that are no words lead to node i.
func chainAbove(nodes []trie.Node, i int) int {
	for i > 0 && !nodes[i].IsWord() && nodes[i-1].Size() == nodes[i].Size()+1 {
		i--
	}
	return i
}

// intern returns the state that has some arcs. One that is made right after its
// first target is found there again, and needs no room in the index.
func (a *automaton) intern(arcs []arc, index *scratch.Index) (uint32, error) {
	fresh, after := uint32(len(a.states)), arcs[0].target+1
	if after == fresh {
		return fresh, a.add(arcs)
	}
	if slices.Equal(a.arcsOf(after), arcs) && a.states[after].chain[1] == 0 {
		return after, nil
	}
	hash := uint64(0)
	for _, arc := range arcs {
		hash = (hash ^ hash>>29 + uint64(arc.label)<<32 + uint64(arc.target)) * 0x9E3779B97F4A7C15
	}
	for s := range index.Find(uint32(hash >> 32)) {
		if slices.Equal(a.arcsOf(s), arcs) {
			return s, nil
		}
	}
	return fresh, errors.Join(a.add(arcs), index.Add(uint32(hash>>32), fresh))
}

func (a *automaton) add(arcs []arc) (err error) {
	if len(a.states) == cap(a.states) {
		if a.states, err = withRoom(a.stateBuffer, a.states, 1); err != nil {
			return err
		}
	}
	if len(a.arcs)+len(arcs) > cap(a.arcs) {
		if a.arcs, err = withRoom(a.arcBuffer, a.arcs, len(arcs)); err != nil {
			return err
		}
	}
	a.arcs = append(a.arcs, arcs...)
	s := state{end: uint32(len(a.arcs))}
	for _, arc := range arcs {
		s.count += a.states[arc.target].count + arc.word()
		a.states[arc.target].uses++
	}
	a.states = append(a.states, s)
	return nil
}

// withRoom returns the used part of a buffer, with capacity for at least more.
func withRoom[T state | arc](b *scratch.Buffer, used []T, more int) ([]T, error) {
	all, err := scratch.Lengthen[T](b, int64(len(used)+more+1024))
	if err != nil {
		return nil, err
	}
	return all[:len(used)], nil
}
