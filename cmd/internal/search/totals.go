package search

import (
	"cmp"
	"slices"

	"github.com/datdict/datdict/loader"
)

// Totals sums the tallies of many pieces. The zero value is empty.
type Totals struct {
	tallies []loader.Tally
	index   map[int]int // ID to place in tallies; nil while they are one piece's, and so sorted
}

// Add takes over the tallies of a piece, as Dict.Count returned them. Call it in the
// piece's turn.
func (t *Totals) Add(tallies []loader.Tally) {
	if len(t.tallies) == 0 {
		t.tallies = tallies
		return
	}
	if t.index == nil {
		t.index = make(map[int]int, len(t.tallies))
		for i, tally := range t.tallies {
			t.index[tally.ID] = i
		}
	}
	for _, tally := range tallies {
		if i, ok := t.index[tally.ID]; ok {
			t.tallies[i].Count += tally.Count
		} else {
			t.index[tally.ID] = len(t.tallies)
			t.tallies = append(t.tallies, tally)
		}
	}
}

// Sorted returns the sums, most frequent first, ties by ID. Call it after the
// last Add.
func (t *Totals) Sorted() []loader.Tally {
	if t.index != nil {
		slices.SortFunc(t.tallies, func(a, b loader.Tally) int {
			return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.ID, b.ID))
		})
	}
	return t.tallies
}
