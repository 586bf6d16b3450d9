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
	s.sortByEnd(hits, n+1)
	return s.ordered[:len(hits)]
}

// sortByEndGo is a counting sort into ordered, of hits that end before n.
func sortByEndGo(w *work, hits []Hit, n int) {
	for _, h := range hits {
		w.counts[h.End()]++
	}
	sumCountsGo(w, n)
	for _, h := range hits { // each end fills backwards, which puts its longest first
		i := w.counts[h.End()] - 1
		w.counts[h.End()] = i
		w.ordered[i%maxHits] = h
	}
}

// markStartsGo replaces the symbol at each hit's start by the hit's index and,
// below it, its length.
func markStartsGo(w *work, hits []Hit) {
	for i, h := range hits {
		w.symbols[h.Start()] = uint32(i<<8 + h.End() - h.Start())
	}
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
func (s *Scanner) chooseLongest(hits []Hit, n, open int) ([]Hit, int) {
	w := &s.work
	clear(w.symbols[:n]) // they have served
	s.markStarts(hits)
	s.narrowSymbols(open)
	clear(w.narrow[open : open+8])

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
		w.ordered[wrap(chosen)] = hits[w.symbols[wrap(start)]>>8]
		chosen++
	}
	if chosen > 0 {
		next = max(next, w.ordered[chosen-1].End())
	}
	return w.ordered[:chosen], next
}
