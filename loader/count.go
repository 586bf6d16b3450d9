package loader

import (
	"cmp"
	"io"
	"slices"

	"github.com/datdict/datdict/internal/scan"
)

// Tally is how often a word occurs.
type Tally struct {
	ID    int
	Count int64
}

// Count returns how often each word that occurs in a text does, most frequent
// first and then by ID. In mode [All] without Words, its time is linear in the
// text and the words that occur, however many matches there are.
func (d *Dict) Count(r io.Reader, o ScanOptions) ([]Tally, error) {
	s := d.newScanner(o)
	defer s.release()
	s.reader = r
	if o == (ScanOptions{}) {
		s.core.Reset(&d.engine, scan.Options{Chains: true})
	}

	// A chained hit stands for its word and for every word above it in the fail tree.
	var direct, chained counters
	for s.next() {
		if s.err != nil {
			return nil, s.err
		}
		into := &direct
		if s.batch.Chained {
			into = &chained
		}
		for _, h := range s.batch.Hits {
			*into.at(h.ID())++
		}
	}
	if err := d.read(func() error { return d.sumAlongLinks(&direct, &chained) }); err != nil {
		return nil, err
	}
	tallies := direct.list()
	slices.SortFunc(tallies, func(a, b Tally) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.ID, b.ID)) })
	return tallies, nil
}

// sumAlongLinks adds each word's visits to its total, and to the visits of its
// output link: the next word up the fail tree. Deeper words go first, so each
// word is handled once.
func (d *Dict) sumAlongLinks(totals, visits *counters) error {
	f := d.file
	var layers [][]uint32 // IDs by depth
	queue := func(id, deepest uint32) error {
		if id >= f.Words || f.Ends.At(id) >= f.Slots {
			return errStructure
		}
		depth := f.Depth.At(f.Ends.At(id))
		if depth == 0 || depth > deepest {
			return errStructure
		}
		for len(layers) <= int(depth) {
			layers = append(layers, nil)
		}
		layers[depth] = append(layers[depth], id)
		return nil
	}
	for _, t := range visits.list() {
		if err := queue(uint32(t.ID), f.MaxDepth); err != nil {
			return err
		}
	}
	for depth := len(layers) - 1; depth > 0; depth-- {
		for _, id := range layers[depth] {
			count := *visits.at(id)
			*totals.at(id) += count
			link := f.Output.At(f.Ends.At(id))
			if link == 0 {
				continue
			}
			if link >= f.Slots || f.ID(link) >= f.Words {
				return errStructure
			}
			next := visits.at(f.ID(link))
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

// counters holds a count for each ID, in pages made on first use.
type counters []*[counterPage]int64

func (c *counters) at(id uint32) *int64 {
	page := int(id / counterPage)
	if page >= len(*c) || (*c)[page] == nil {
		c.add(page)
	}
	return &(*c)[page][id%counterPage]
}

func (c *counters) add(page int) {
	if page >= len(*c) {
		*c = append(*c, make(counters, page+1-len(*c))...)
	}
	(*c)[page] = new([counterPage]int64)
}

// list returns the counts that are not 0.
func (c *counters) list() (tallies []Tally) {
	for i, page := range *c {
		for j := 0; page != nil && j < counterPage; j++ {
			if page[j] != 0 {
				tallies = append(tallies, Tally{i*counterPage + j, page[j]})
			}
		}
	}
	return tallies
}
