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
// first and then by ID. In mode [All] with no other option, its time is linear in the
// text and the words that occur, however many matches there are.
func (d *Dict) Count(r io.Reader, o ScanOptions) ([]Tally, error) {
	o.Offsets = Bytes
	size, short := shortReader(r)
	if !short {
		return d.count(r, nil, o)
	}
	text := shortTexts.Get().(*shortText)
	defer shortTexts.Put(text)
	return d.countShort(text.read(r, size), o)
}

// countShort sorts the IDs of a short text's matches, which costs less than a counter for each word.
func (d *Dict) countShort(text []byte, o ScanOptions) (tallies []Tally, _ error) {
	var room scan.Short
	s, n, ok := d.tryShort(&room, text, &o)
	if !ok {
		return d.count(nil, text, o)
	}
	hits := room.Hits[:n]
	if s != nil {
		defer s.release()
		hits = s.batch.Hits
	}
	if len(hits) == 0 {
		return nil, nil
	}
	for i, h := range hits {
		hits[i] = scan.Hit(h.ID())
	}
	slices.Sort(hits)
	tallies = make([]Tally, 0, len(hits))
	for i, h := range hits {
		if i == 0 || h != hits[i-1] {
			tallies = append(tallies, Tally{ID: int(h)})
		}
		tallies[len(tallies)-1].Count++
	}
	if len(tallies) < len(hits) {
		rank(tallies)
	}
	return tallies, nil
}

// count takes a reader, or else a whole text.
func (d *Dict) count(r io.Reader, text []byte, o ScanOptions) ([]Tally, error) {
	s := d.startScan(o)
	defer s.release()
	if s.reader, s.text = r, (scan.Text{Bytes: text, Final: r == nil}); o == (ScanOptions{}) && s.err == nil {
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
	rank(tallies)
	return tallies
}

func rank(tallies []Tally) {
	slices.SortFunc(tallies, func(a, b Tally) int { return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.ID, b.ID)) })
}
