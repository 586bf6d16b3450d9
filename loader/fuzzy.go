package loader

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/trie"
)

const maxDistance = 3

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
	return d.fuzzy(word, distance, false)
}

// FuzzySwaps is like [Dict.Fuzzy], but exchanging two neighbours is one edit too. No
// character is edited twice.
func (d *Dict) FuzzySwaps(word string, distance int) iter.Seq2[Neighbor, error] {
	return d.fuzzy(word, distance, true)
}

func (d *Dict) fuzzy(word string, distance int, swaps bool) iter.Seq2[Neighbor, error] {
	return func(yield func(Neighbor, error) bool) {
		if distance < 0 || distance > maxDistance {
			yield(Neighbor{}, fmt.Errorf("cannot search at distance %d; give 0 to %d", distance, maxDistance))
			return
		}
		if err := d.wordsOnly("a fuzzy search"); err != nil {
			yield(Neighbor{}, err)
			return
		}
		search := fuzzySearch{swaps: swaps}
		for k := range distance + 1 {
			if err := d.read(func(v *view) error { return search.run(v, word, k) }); err != nil {
				yield(Neighbor{}, err)
				return
			}
			for _, id := range search.found {
				e, err := d.Entry(int(id))
				if err != nil {
					yield(Neighbor{}, err)
					return
				}
				if !yield(Neighbor{e, k}, nil) {
					return
				}
			}
		}
	}
}

// band holds, for each number of edits e, a bit for each prefix of the query
// that is within e edits of a state's prefix. Only prefixes about as long as the
// state is deep can be: bit i is the one with depth+i-maxDistance symbols.
type band [maxDistance + 1]uint8

// visit is a state that the search has yet to look at.
type visit struct {
	state trie.State
	depth int32
	band  band
	// swapping holds the prefixes that the next symbol reaches if it completes a swap.
	swapping band
}

// fuzzySearch finds the words at one exact distance. It walks only the states
// whose prefix is within that distance of some prefix of the query.
type fuzzySearch struct {
	swaps  bool
	trie   *layout.Trie
	query  []uint32 // symbols, with zeros before and after so that a band stays inside
	todo   []visit
	found  []uint32
	lister layout.Lister
}

func (s *fuzzySearch) run(in *view, word string, k int) error {
	f := in.file
	s.trie = &in.trie
	s.query, s.found = append(s.query[:0], make([]uint32, maxDistance)...), s.found[:0]
	for r := s.trie.Symbols.Read(word); r.Next(); {
		if len(s.query) > int(f.MaxDepth)+2*maxDistance {
			return nil
		}
		s.query = append(s.query, r.Symbol)
	}
	length := len(s.query) - maxDistance
	s.query = append(s.query, make([]uint32, 2*maxDistance+2)...)

	root := visit{state: s.trie.Root()}
	for e := range root.band {
		root.band[e] = (1<<(min(e, length)+1) - 1) << maxDistance
	}
	s.todo = append(s.todo[:0], root)
	for budget := f.States; len(s.todo) > 0; budget-- {
		v := s.todo[len(s.todo)-1]
		s.todo = s.todo[:len(s.todo)-1]
		if budget == 0 || len(s.todo) > int(f.States) {
			return trie.ErrStructure
		}
		// The bit of the whole query, and those of its prefixes one symbol down.
		whole := uint(length + maxDistance - int(v.depth))
		inside := uint8(1<<min(whole, 7) - 1)
		editsLeft := k > 0 && v.band[k-1] != 0
		if v.band[k]>>whole&1 != 0 && (!editsLeft || v.band[k-1]>>whole&1 == 0) {
			if id := s.trie.WordID(v.state); id >= 0 {
				s.found = append(s.found, uint32(id))
			}
		}
		if !editsLeft {
			s.followQuery(&v, k, inside)
		} else if err := s.followAll(&v, k, inside); err != nil {
			return err
		}
	}
	slices.SortFunc(s.found, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(in.payload.Weight(b), in.payload.Weight(a)), cmp.Compare(a, b))
	})
	return nil
}

// equal returns a bit for each prefix in v's band that symbol continues.
func (s *fuzzySearch) equal(v *visit, symbol uint32) uint8 {
	q := (*[2*maxDistance + 1]uint32)(s.query[v.depth:])
	is := func(i int) uint8 { return uint8((uint64(q[i]^symbol)-1)>>63) << i }
	return is(0) | is(1) | is(2) | is(3) | is(4) | is(5) | is(6)
}

// push queues a child of v, unless it is too far from every prefix of the query.
func (s *fuzzySearch) push(v *visit, child trie.State, equal, inside uint8, k int) {
	next := visit{state: child, depth: v.depth + 1}
	next.band[0] = v.band[0] & equal
	for e := 1; e <= k; e++ { // a match, a substitution, an insertion or a deletion
		next.band[e] = (v.band[e]&equal | v.band[e-1] | v.band[e-1]>>1 | next.band[e-1]<<1) & inside
		if s.swaps {
			next.band[e] |= v.swapping[e] & (equal << 1)
			next.swapping[e] = v.band[e-1] & (equal >> 1)
		}
	}
	if next.band[k] != 0 {
		s.todo = append(s.todo, next)
	}
}

// followQuery queues the children that cost no edit.
func (s *fuzzySearch) followQuery(v *visit, k int, inside uint8) {
	for i, left := 0, v.band[k]&inside|v.swapping[k]>>1; left != 0; i++ {
		if left>>i&1 == 0 {
			continue
		}
		symbol := s.query[int(v.depth)+i]
		equal := s.equal(v, symbol)
		left &^= equal
		if child := s.trie.Child(v.state, symbol); child.Node != 0 && symbol != 0 {
			s.push(v, child, equal, inside, k)
		}
	}
}

// followAll queues every child.
func (s *fuzzySearch) followAll(v *visit, k int, inside uint8) error {
	children, err := s.lister.Children(s.trie, v.state)
	for _, child := range children {
		s.push(v, child.State, s.equal(v, child.Symbol), inside, k)
	}
	return err
}
