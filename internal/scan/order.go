package scan

import (
	"encoding/binary"
	"math/bits"
)

// orderByEnd sorts hits that come shortest first by end, then start.
func (f *finder) orderByEnd(hits []Hit, n int) []Hit {
	if len(hits)*len(hits) <= 2*n { // too few to pay for a pass over the window
		for i := 1; i < len(hits); i++ {
			h, j := hits[i], i
			for ; j > 0 && hits[j-1].End() >= h.End(); j-- {
				hits[j] = hits[j-1]
			}
			hits[j] = h
		}
		return hits
	}

	f.kernel.sortByEnd(&f.work, hits, n+1)
	return f.ordered[:len(hits)]
}

// sortByEndGo is a counting sort into ordered, of hits that end before n.
func sortByEndGo(w *work, hits []Hit, n int) {
	counts := w.endCounts()
	clear(counts[:n])
	i := 0
	for ; i+4 <= len(hits); i += 4 {
		h := (*[4]Hit)(hits[i : i+4])
		a, b, c, d := h[0].End(), h[1].End(), h[2].End(), h[3].End()
		counts[a]++
		counts[b]++
		counts[c]++
		counts[d]++
	}
	for _, h := range hits[i:] {
		counts[h.End()]++
	}
	total := uint32(0)
	for i := 0; i < n; i += 4 {
		c := (*[4]uint32)(counts[wrap(i):])
		a := total + c[0]
		b := a + c[1]
		d := b + c[2]
		total = d + c[3]
		c[0], c[1], c[2], c[3] = a, b, d, total
	}
	place := func(h Hit) { // each end fills backwards, which puts its longest first
		i := counts[h.End()] - 1
		counts[h.End()] = i
		w.ordered[i%maxHits] = h
	}
	for i = 0; i+4 <= len(hits); i += 4 {
		h := (*[4]Hit)(hits[i : i+4])
		a, b, c, d := h[0], h[1], h[2], h[3]
		place(a)
		place(b)
		place(c)
		place(d)
	}
	for _, h := range hits[i:] {
		place(h)
	}
}

// markStartsGo fills longestAt.
func markStartsGo(w *work, hits []Hit) {
	for i, h := range hits {
		w.longestAt()[h.Start()] = uint32(i<<8 + h.End() - h.Start())
	}
}

// chooseLongest returns the leftmost longest hits that start before open, and
// the symbol from which to go on. Of hits with one start, the longest is last.
func (f *finder) chooseLongest(hits []Hit, n, open int) ([]Hit, int) {
	w := &f.work
	clear(w.longestAt()[:n])
	f.kernel.markStarts(w, hits)
	f.kernel.narrow(w, open)
	clear(w.lengths()[open : open+8])

	chosen, at, next := 0, 0, open
	for at < open {
		lengths := binary.LittleEndian.Uint64(w.lengths()[wrap(at):])
		if lengths == 0 {
			at += 8
			continue
		}
		gap := bits.TrailingZeros64(lengths) &^ 7
		start, length := at+gap/8, int(uint8(lengths>>(gap&63)))
		at = start + length
		w.ordered[wrap(chosen)] = hits[w.longestAt()[wrap(start)]>>8]
		chosen++
	}
	if chosen > 0 {
		next = max(next, w.ordered[chosen-1].End())
	}
	return w.ordered[:chosen], next
}

// chooseAmongSeeds is chooseLongest where few walks have started. It has no branch on the text.
func (f *finder) chooseAmongSeeds(hits []Hit, n int, found found) ([]Hit, int) {
	w := &f.work
	clear(w.longestAt()[:n])
	f.kernel.markStarts(w, hits)
	seeds := w.seeds[:found.seeds]
	for len(seeds) > 0 && seeds[len(seeds)-1].start() >= found.open {
		seeds = seeds[:len(seeds)-1]
	}
	chosen, floor := 0, 0
	for _, seed := range seeds {
		start := seed.start()
		longest := int(w.longestAt()[start])
		w.ordered[wrap(chosen)] = w.hits[longest>>8&(maxHits-1)]
		if start < floor {
			longest = 0
		}
		chosen, floor = chosen+bit(longest != 0), max(floor, start+longest&0xFF)
	}
	return w.ordered[:chosen], max(found.open, floor)
}
