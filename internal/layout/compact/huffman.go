package compact

import (
	"cmp"
	"math/bits"
	"slices"
)

// code is a canonical Huffman code in the making.
type code struct {
	tallies [maxToken]uint64
	lengths [maxToken]uint8 // 0 for a token that has no code
	words   [maxToken]uint16
	list    []uint32 // each token below its length, ascending: the form in the file
}

// build gives each tallied token its code.
func (c *code) build() {
	var tokens []uint32
	for token, tally := range c.tallies {
		if tally > 0 {
			tokens = append(tokens, uint32(token))
		}
	}
	slices.SortStableFunc(tokens, func(a, b uint32) int { return cmp.Compare(c.tallies[a], c.tallies[b]) })
	// A shorter limit wastes a little room, and keeps the tables in the first-level cache.
	limit := min(bits.Len(uint(len(tokens)))+2, maxCodeBits)
	for floor := uint64(1); len(tokens) > 0 && c.assign(tokens, floor) > limit; {
		floor += floor/4 + 1
	}

	c.list = c.list[:0]
	for _, token := range tokens {
		c.list = append(c.list, uint32(c.lengths[token])*maxToken+token)
	}
	slices.Sort(c.list)
	next := uint64(0)
	for _, entry := range c.list {
		c.words[entry%maxToken] = uint16(reversed(next))
		next += 1 << (maxCodeBits - entry/maxToken)
	}
}

// assign sets the lengths of tokens that come rarest first, as if none were rarer
// than floor, and returns the longest. Merged nodes come about in order of weight,
// so two queues stand for a heap.
func (c *code) assign(tokens []uint32, floor uint64) (longest int) {
	n := len(tokens)
	weights, parents := make([]uint64, 2*n-1), make([]int, 2*n-1)
	for i, token := range tokens {
		weights[i] = max(c.tallies[token], floor)
	}
	for leaf, inner, fresh := 0, n, n; fresh < len(weights); fresh++ {
		for range 2 {
			least := &inner
			if leaf < n && (inner == fresh || weights[leaf] <= weights[inner]) {
				least = &leaf
			}
			weights[fresh] += weights[*least]
			parents[*least] = fresh
			*least++
		}
	}
	depths := make([]int, len(weights))
	for i := len(depths) - 2; i >= 0; i-- {
		depths[i] = depths[parents[i]] + 1
	}
	for i, token := range tokens {
		c.lengths[token], longest = uint8(max(depths[i], 1)), max(longest, depths[i])
	}
	return longest
}
