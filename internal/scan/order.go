package scan

import (
	"encoding/binary"
	"math/bits"
)

// orderByEnd sorts hits that come shortest first by end, then start.
func (w *work) orderByEnd(hits []Hit, n int) []Hit {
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

	counts := w.counts[:n+1]
	clear(counts)
	for _, h := range hits {
		w.counts[h.End()]++
	}
	total := uint16(0)
	for i, count := range counts {
		total += count
		counts[i] = total
	}
	for _, h := range hits { // each end fills backwards, which puts its longest first
		i := w.counts[h.End()] - 1
		w.counts[h.End()] = i
		w.ordered[i&(maxHits-1)] = h
	}
	return w.ordered[:len(hits)]
}

// chooseLongest returns the leftmost longest hits that start before open, and
// the symbol from which to go on. Of hits with one start, the longest is last.
func (w *work) chooseLongest(hits []Hit, n, open int) ([]Hit, int) {
	clear(w.narrow[:n+8])
	for _, h := range hits {
		w.narrow[h.start()], w.slots[h.start()&(MaxWindow-1)] = uint8(h.Len()), h.ID()
	}
	clear(w.narrow[open:n])

	chosen, at, next := 0, 0, open
	for at < open {
		lengths := binary.LittleEndian.Uint64(w.narrow[at&(ends-1):])
		if lengths == 0 {
			at += 8
			continue
		}
		gap := bits.TrailingZeros64(lengths) &^ 7
		start, length := at+gap/8, int(uint8(lengths>>(gap&63)))
		at = start + length
		w.ordered[chosen&(maxHits-1)] = newHit(at, length, w.slots[start&(MaxWindow-1)])
		chosen++
	}
	if chosen > 0 {
		next = max(next, w.ordered[chosen-1].End())
	}
	return w.ordered[:chosen], next
}
