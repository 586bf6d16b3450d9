package scan

import (
	"encoding/binary"
	"math/bits"
)

// orderByEnd sorts hits that come shortest first by end, then start.
func (s *Scanner) orderByEnd(hits []Hit, n int) []Hit {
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

	clear(s.counts[:n+1])
	for _, h := range hits {
		s.counts[h.End()]++
	}
	s.sumCounts(n + 1)
	for _, h := range hits { // each end fills backwards, which puts its longest first
		i := s.counts[h.End()] - 1
		s.counts[h.End()] = i
		s.ordered[i%maxHits] = h
	}
	return s.ordered[:len(hits)]
}

// sumCountsGo replaces each of the first n counts by the sum up to it.
func sumCountsGo(w *work, n int) {
	total := uint64(0) // in each quarter
	for i := 0; i < n; i += 4 {
		c := (*[4]uint16)(w.counts[wrap(i):])
		// One multiplication sums four counts. No sum carries, as maxHits fits 16 bits.
		x := (uint64(c[0]) | uint64(c[1])<<16 | uint64(c[2])<<32 | uint64(c[3])<<48) * 0x0001000100010001
		x, total = x+total, total+x>>48*0x0001000100010001
		c[0], c[1], c[2], c[3] = uint16(x), uint16(x>>16), uint16(x>>32), uint16(x>>48)
	}
}

// chooseLongest returns the leftmost longest hits that start before open, and
// the symbol from which to go on. Of hits with one start, the longest is last.
func (w *work) chooseLongest(hits []Hit, n, open int) ([]Hit, int) {
	clear(w.narrow[:n+8])
	for _, h := range hits {
		w.narrow[h.Start()], w.slots[h.Start()] = uint8(h.End()-h.Start()), h.ID()
	}
	clear(w.narrow[open:n])

	chosen, at, next := 0, 0, open
	for at < open {
		lengths := binary.LittleEndian.Uint64(w.narrow[wrap(at):])
		if lengths == 0 {
			at += 8
			continue
		}
		gap := bits.TrailingZeros64(lengths) &^ 7
		start, length := at+gap/8, int(uint8(lengths>>(gap&63)))
		at = start + length
		w.ordered[chosen] = newSpan(start, at).hit(w.slots[start])
		chosen++
	}
	if chosen > 0 {
		next = max(next, w.ordered[chosen-1].End())
	}
	return w.ordered[:chosen], next
}
