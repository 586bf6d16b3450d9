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
// first and then by ID. In mode [All] without Words or Allow, its time is linear in the
// text and the words that occur, however many matches there are.
func (d *Dict) Count(r io.Reader, o ScanOptions) ([]Tally, error) {
	o.Offsets = Bytes
	s := d.startScan(o)
	defer s.release()
	if s.reader = r; o == (ScanOptions{}) && s.err == nil {
		s.core.Reset(&s.view.plan, scan.Options{Chains: true})
	}

	// A chained hit stands for its word and for every word above it in the fail tree.
	var direct, chained scan.Counters
	for s.next() {
		if s.err != nil {
			return nil, s.err
		}
		into := &direct
		if s.batch.Chained {
			into = &chained
		}
		for _, h := range s.batch.Hits {
			*into.At(h.ID())++
		}
	}
	if err := d.read(func(*view) error { return s.core.SumChains(&direct, &chained) }); err != nil {
		return nil, err
	}
	return ranked(&direct), nil
}

// ranked returns the counts that are not 0, most frequent first and then by ID.
func ranked(counters *scan.Counters) (tallies []Tally) {
	for id, count := range counters.All() {
		tallies = append(tallies, Tally{int(id), count})
	}
	slices.SortFunc(tallies, func(a, b Tally) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.ID, b.ID)) })
	return tallies
}
