package edits_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/datdict/datdict/internal/check/layouts"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/layout/edits"
)

// allStrings returns those of some letters up to a length, the empty one first.
func allStrings(letters string, longest int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < longest; i++ {
		for _, letter := range letters {
			all = append(all, all[i]+string(letter))
		}
	}
	return all
}

// Between them, the pairs of a query and a word need every order of edits.
func TestEveryShortQuery(t *testing.T) {
	r, search := rand.New(rand.NewPCG(1, 1)), new(edits.Search)
	words := slices.DeleteFunc(allStrings("abc", 5)[1:], func(string) bool { return r.IntN(4) > 0 })
	slices.Sort(words)
	var rows []naive.Row
	for _, word := range words {
		rows = append(rows, naive.Row{Word: word})
	}
	ref, tries := new(naive.Dict), []*layout.Trie{layouts.Array(t, words, darray.Tuned), layouts.Compact(t, words, compact.Tuned)}
	ref.Load(rows)

	for _, query := range append(allStrings("abc", 4), "?", "a??b", "abcabc", "cbacbacb", "aaaaaaaaaaaa") {
		for o, want := range map[edits.Options][][2]int{
			{}:                          ref.Fuzzy(query, edits.MaxDistance, false),
			{Swaps: true}:               ref.Fuzzy(query, edits.MaxDistance, true),
			{Swaps: true, Prefix: true}: ref.CompleteFuzzy(query, edits.MaxDistance),
		} {
			for _, tr := range tries {
				var got [][2]int
				search.Start(tr, query, o)
				for distance := range edits.MaxDistance + 1 {
					spans, err := search.Next(tr)
					if err != nil {
						t.Fatal(err)
					}
					for _, span := range spans {
						for id := span.Low; id < span.High; id++ {
							got = append(got, [2]int{distance, int(id)})
						}
					}
				}
				if !slices.Equal(got, want) {
					t.Fatalf("%q under %+v: got %v, want %v", query, o, got, want)
				}
			}
		}
	}
}
