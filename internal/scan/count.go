package scan

import (
	"iter"

	"github.com/datdict/datdict/internal/trie"
)

// SumChains adds each word's visits to its total, and to the visits of its
// output link: the next word up the fail tree. Deeper words go first, so each
// word is handled once.
func (s *Scanner) SumChains(totals, visits *Counters) error {
	f := s.plan.file
	var layers [][]uint32 // IDs by depth
	queue := func(id, deepest uint32) error {
		if id >= f.Words || f.Ends.At(id) >= f.Slots {
			return trie.ErrStructure
		}
		depth := f.Depth.At(f.Ends.At(id))
		if depth == 0 || depth > deepest {
			return trie.ErrStructure
		}
		for len(layers) <= int(depth) {
			layers = append(layers, nil)
		}
		layers[depth] = append(layers[depth], id)
		return nil
	}
	for id := range visits.All() {
		if err := queue(id, f.MaxDepth); err != nil {
			return err
		}
	}
	for depth := len(layers) - 1; depth > 0; depth-- {
		for _, id := range layers[depth] {
			count := *visits.At(id)
			*totals.At(id) += count
			link := f.Output.At(f.Ends.At(id))
			if link == 0 {
				continue
			}
			if link >= f.Slots || f.ID(link) >= f.Words {
				return trie.ErrStructure
			}
			next := visits.At(f.ID(link))
			if *next == 0 {
				if err := queue(f.ID(link), uint32(depth-1)); err != nil {
					return err
				}
			}
			*next += count
		}
	}
	return nil
}

// counterPage is small enough that a short text touches little memory.
const counterPage = 256

// Counters holds a count for each ID, in pages made on first use.
type Counters []*[counterPage]int64

// At returns where the count of an ID is kept.
func (c *Counters) At(id uint32) *int64 {
	page := int(id / counterPage)
	if page >= len(*c) || (*c)[page] == nil {
		c.add(page)
	}
	return &(*c)[page][id%counterPage]
}

func (c *Counters) add(page int) {
	if page >= len(*c) {
		*c = append(*c, make(Counters, page+1-len(*c))...)
	}
	(*c)[page] = new([counterPage]int64)
}

// All yields the IDs whose count is not 0, with it.
func (c *Counters) All() iter.Seq2[uint32, int64] {
	return func(yield func(uint32, int64) bool) {
		for i, page := range *c {
			for j := 0; page != nil && j < counterPage; j++ {
				if page[j] != 0 && !yield(uint32(i*counterPage+j), page[j]) {
					return
				}
			}
		}
	}
}
