package loader

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/datdict/datdict/format"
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
	return func(yield func(Neighbor, error) bool) {
		if distance < 0 || distance > maxDistance {
			yield(Neighbor{}, fmt.Errorf("cannot search at distance %d; give 0 to %d", distance, maxDistance))
			return
		}
		search := fuzzySearch{dict: d}
		for k := range distance + 1 {
			if err := d.read(func() error { return search.run(word, k) }); err != nil {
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
	state uint32
	depth int
	high  uint32 // one past its last ID; known only while edits are left
	band  band
}

// fuzzySearch finds the words at one exact distance. It walks only the states
// whose prefix is within that distance of some prefix of the query.
type fuzzySearch struct {
	dict  *Dict
	query []uint32 // symbols, with zeros before and after so that a band stays inside
	todo  []visit
	found []uint32

	climb   []uint32 // the states from the end of a word up to the last child found
	climbID uint32
}

func (s *fuzzySearch) run(word string, k int) error {
	f := s.dict.file
	s.query, s.found = append(s.query[:0], make([]uint32, maxDistance)...), s.found[:0]
	for word != "" {
		if len(s.query) > int(f.MaxDepth)+2*maxDistance {
			return nil
		}
		symbol, size := s.dict.engine.Symbols.Next(word)
		s.query, word = append(s.query, symbol), word[size:]
	}
	length := len(s.query) - maxDistance
	s.query = append(s.query, make([]uint32, 2*maxDistance+2)...)

	root := visit{state: format.Root, high: f.Words}
	for e := range root.band {
		root.band[e] = (1<<(min(e, length)+1) - 1) << maxDistance
	}
	s.todo = append(s.todo[:0], root)
	for budget := f.States; len(s.todo) > 0; budget-- {
		v := s.todo[len(s.todo)-1]
		s.todo = s.todo[:len(s.todo)-1]
		if budget == 0 || len(s.todo) > int(f.States) {
			return errStructure
		}
		// The bit of the whole query, and those of its prefixes one symbol down.
		whole := uint(length + maxDistance - v.depth)
		inside := uint8(1<<min(whole, 7) - 1)
		editsLeft := k > 0 && v.band[k-1] != 0
		if v.band[k]>>whole&1 != 0 && (!editsLeft || v.band[k-1]>>whole&1 == 0) {
			if id := s.dict.engine.WordID(v.state); id >= 0 {
				s.found = append(s.found, uint32(id))
			}
		}
		if !editsLeft {
			s.followQuery(v, k, inside)
		} else if err := s.followAll(v, k, inside); err != nil {
			return err
		}
	}
	slices.SortFunc(s.found, func(a, b uint32) int {
		return cmp.Or(cmp.Compare(f.Weights.At(b), f.Weights.At(a)), cmp.Compare(a, b))
	})
	return nil
}

// equal returns a bit for each prefix in v's band that symbol continues.
func (s *fuzzySearch) equal(v visit, symbol uint32) (bits uint8) {
	for i, q := range s.query[v.depth : v.depth+2*maxDistance+1] {
		if q == symbol {
			bits |= 1 << i
		}
	}
	return bits
}

// push queues a child of v, unless it is too far from every prefix of the query.
func (s *fuzzySearch) push(v visit, child, high uint32, equal, inside uint8, k int) {
	next := visit{state: child, depth: v.depth + 1, high: high}
	next.band[0] = v.band[0] & equal
	for e := 1; e <= k; e++ { // a match, a substitution, an insertion or a deletion
		next.band[e] = (v.band[e]&equal | v.band[e-1] | v.band[e-1]>>1 | next.band[e-1]<<1) & inside
	}
	if next.band[k] != 0 {
		s.todo = append(s.todo, next)
	}
}

// followQuery queues the children that cost no edit.
func (s *fuzzySearch) followQuery(v visit, k int, inside uint8) {
	for i, left := 0, v.band[k]&inside; left != 0; i++ {
		if left>>i&1 == 0 {
			continue
		}
		symbol := s.query[v.depth+i]
		equal := s.equal(v, symbol)
		left &^= equal
		if child := s.dict.file.Units.Child(v.state, symbol); child != 0 && symbol != 0 {
			s.push(v, child, 0, equal, inside, k)
		}
	}
}

// followAll queues every child. The last word below a state leads up to its last
// child, and the word before that child's first leads to the child before. So
// the cost does not depend on the size of the alphabet.
func (s *fuzzySearch) followAll(v visit, k int, inside uint8) error {
	f := s.dict.file
	unit, low := f.Units.At(v.state), f.ID(v.state)
	if unit.IsWord() {
		low++
	}
	for high := v.high; high > low; {
		child := s.childToward(v.state, high-1)
		if child == 0 {
			return errStructure
		}
		first, symbol := f.ID(child), child-f.Units.Base(unit)
		if first >= high || symbol == 0 {
			return errStructure
		}
		s.push(v, child, high, s.equal(v, symbol), inside, k)
		high = first
	}
	return nil
}

// childToward returns the child of state that leads to a word, or 0 on a damaged
// file. It keeps the way up, so that going down one long word is not quadratic.
func (s *fuzzySearch) childToward(state, id uint32) uint32 {
	f := s.dict.file
	if n := len(s.climb) - 1; n > 0 && s.climbID == id && s.climb[n] == state {
		s.climb = s.climb[:n]
		return s.climb[n-1]
	}
	s.climb, s.climbID = s.climb[:0], id
	for at := f.Ends.At(id); at != state; at = f.Units.Check(f.Units.At(at)) {
		if at == 0 || at >= f.Slots || len(s.climb) == int(f.MaxDepth) {
			return 0
		}
		s.climb = append(s.climb, at)
	}
	if len(s.climb) == 0 {
		return 0
	}
	return s.climb[len(s.climb)-1]
}
