package loader

import (
	"fmt"
	"iter"
	"sync"

	"github.com/datdict/datdict/internal/layout/edits"
)

// maxPrefixDistance is the most edits in a prefix. With more, nearly every word would
// complete what people type.
const maxPrefixDistance = 2

// Neighbor is an entry near a word.
type Neighbor struct {
	Entry
	Distance int
}

// Fuzzy yields the entries within distance insertions, deletions or
// substitutions of word: nearest first, then heaviest, then by ID. The distance
// is from 0 to 3. It counts characters, or bytes in a binary dictionary.
// Stopping early saves the search at greater distances.
func (d *Dict) Fuzzy(word string, distance int) iter.Seq2[Neighbor, error] {
	return d.near(word, distance, edits.MaxDistance, edits.Options{})
}

// FuzzySwaps is like [Dict.Fuzzy], but exchanging two neighbours is one edit too. No
// character is edited twice.
func (d *Dict) FuzzySwaps(word string, distance int) iter.Seq2[Neighbor, error] {
	return d.near(word, distance, edits.MaxDistance, edits.Options{Swaps: true})
}

// CompleteFuzzy yields the entries that start with something within distance edits of
// prefix: nearest first, then heaviest, then by ID. Edits are those of [Dict.FuzzySwaps],
// and the distance is from 0 to 2. Like [Dict.Top] it does not visit the entries that it
// has yet to yield, so take the first K and stop.
func (d *Dict) CompleteFuzzy(prefix string, distance int) iter.Seq2[Neighbor, error] {
	return d.near(prefix, distance, maxPrefixDistance, edits.Options{Swaps: true, Prefix: true})
}

var editSearches = sync.Pool{New: func() any { return new(edits.Search) }}

func (d *Dict) near(query string, distance, most int, o edits.Options) iter.Seq2[Neighbor, error] {
	return func(yield func(Neighbor, error) bool) {
		if distance < 0 || distance > most {
			yield(Neighbor{}, fmt.Errorf("cannot search at distance %d; give 0 to %d", distance, most))
			return
		}
		if err := d.wordsOnly("a fuzzy search"); err != nil {
			yield(Neighbor{}, err)
			return
		}
		search := editSearches.Get().(*edits.Search)
		for k, more := 0, true; more && k <= distance; k++ {
			var found []edits.Span
			err := d.read(func(v *view) (err error) {
				if k == 0 {
					search.Start(&v.trie, query, o)
				}
				found, err = search.Next(&v.trie)
				return err
			})
			if err != nil {
				yield(Neighbor{}, err)
				return
			}
			more = d.heaviestFirst(found, func(e Entry, err error) bool {
				if err != nil {
					return yield(Neighbor{}, err)
				}
				return yield(Neighbor{e, k}, nil)
			})
		}
		if search.Size() <= maxPooled {
			editSearches.Put(search)
		}
	}
}
