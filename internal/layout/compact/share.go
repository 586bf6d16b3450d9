package compact

import (
	"math"
	"slices"

	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// Rough costs in bits, by which a state is shared or copied.
const (
	arcCost   = 7
	tailCost  = 8
	entryCost = 32 // in the shared table; a little over, since a copy is faster to read
)

// share decides which states are written once and referred to, and returns them
// by place, each in the low half of a number. Afterwards a state's uses counts the
// arcs to it in the file.
func (a *automaton) share(buffer *scratch.Buffer, report trie.Report) ([]uint64, error) {
	if err := a.chooseShared(report); err != nil {
		return nil, err
	}
	root := uint32(len(a.states) - 1)
	for i := range a.states {
		a.states[i].uses = 0
	}
	a.states[root].uses, a.states[root].paths = 1, 1
	for s := root; s > 0; s-- {
		if s%trie.ReportEvery == 0 {
			if err := report("sharing", int64(root-s), int64(root)); err != nil {
				return nil, err
			}
		}
		from := &a.states[s]
		for _, arc := range a.arcsOf(s) {
			a.states[arc.target].uses += from.copies()
			a.states[arc.target].paths += from.paths
		}
		if from.place != 0 {
			if err := scratch.Push(buffer, uint64(math.MaxUint32-from.uses)<<32|uint64(s)); err != nil {
				return nil, err
			}
		}
	}
	shared := scratch.View[uint64](buffer)
	slices.Sort(shared) // the most used get the shortest numbers
	for i, entry := range shared {
		a.states[uint32(entry)].place = uint32(i + 1)
	}
	return shared, nil
}

// copies returns how often a state's arcs are written.
func (s *state) copies() uint32 {
	if s.place != 0 {
		return 1
	}
	return s.uses
}

// chooseShared gives a place of 1 to each state that is cheaper to refer to.
func (a *automaton) chooseShared(report trie.Report) error {
	all := uint64(0)
	for _, s := range a.states[1:] {
		if s.uses > 1 {
			all += uint64(s.uses)
		}
	}
	placeCost := func(s *state) uint64 { return pack.Width(all / uint64(s.uses)) }
	for i := uint32(1); i < uint32(len(a.states)); i++ {
		if i%trie.ReportEvery == 0 {
			if err := report("sharing", int64(i), int64(len(a.states))); err != nil {
				return err
			}
		}
		s := &a.states[i]
		size := arcCost * uint64(s.chain[1]-s.chain[0])
		for n, arc := range a.arcsOf(i) {
			size += arcCost
			switch target := &a.states[arc.target]; {
			case arc.target == 0:
				continue
			case target.place != 0:
				size += placeCost(target)
			default:
				size += target.bits()
			}
			if n > 0 {
				size += tailCost
			}
		}
		s.setBits(size)
		if uses := uint64(s.uses); uses > 1 && min(size, 1<<20)*(uses-1) > uses*placeCost(s)+entryCost {
			s.place = 1
		}
	}
	return nil
}
