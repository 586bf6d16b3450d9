package scan

import "math"

// alsoStage merges in the matches of a second dictionary, whose IDs count on from the first's. Of
// two with one span it keeps the second's.
type alsoStage struct {
	sides   [2]side
	firstID uint32 // of the second
	room    []Hit

	end   int64 // of the text at the last call
	final bool
}

func (s *alsoStage) after(from, also Stage, firstID uint32, offset int64) Stage {
	s.sides, s.firstID = [2]side{{stage: from}, {stage: also}}, firstID
	s.sides[0].held.Settled, s.sides[1].held.Settled = offset, offset
	return s
}

func (s *alsoStage) Next(t *Text, b *Batch) error {
	main, also := &s.sides[0], &s.sides[1]
	if t.End() != s.end || t.Final != s.final {
		main.spent, also.spent, s.end, s.final = false, false, t.End(), t.Final
	}
	for b.Hits, b.More = nil, true; len(b.Hits) == 0 && b.More; {
		// The side that is behind goes next: it has no hits, or has not passed the other's.
		behind, other := main, also
		if len(main.held.Hits) > 0 || len(also.held.Hits) == 0 && (main.spent || !also.spent && also.held.Settled < main.held.Settled) {
			behind, other = also, main
		}
		if len(behind.held.Hits) > 0 {
			s.merge(b)
			break
		}
		if other.passUpTo(b, behind.horizon(t)); len(b.Hits) > 0 {
			break
		}
		var err error
		if b.More, err = behind.refill(t); err != nil {
			return err
		}
		for i := 0; behind == also && i < len(also.held.Hits); i++ {
			also.held.Hits[i] += Hit(s.firstID)
		}
	}
	b.Settled = min(main.settled(), also.settled())
	return nil
}

// merge gives b the first of the hits that both sides hold, until one has no more.
func (s *alsoStage) merge(b *Batch) {
	main, also := &s.sides[0].held, &s.sides[1].held
	first, second := main.Match(main.Hits[0]), also.Match(also.Hits[0])
	b.StartOrigin, b.EndOrigin, b.Chained = min(first.Start, second.Start)-reach/8, min(first.End, second.End), false
	mine, shift := main.fitting(b)
	theirs, theirShift := also.fitting(b)
	if len(mine) == 0 || len(theirs) == 0 { // they are far apart, so the earlier goes alone
		earlier, later := main, second
		if second.End < first.End || second.End == first.End && second.Start < first.Start {
			earlier, later = also, first
		}
		n := 1
		for n < len(earlier.Hits) && earlier.Match(earlier.Hits[n]).End < later.End {
			n++
		}
		b.Hits, b.StartOrigin, b.EndOrigin, earlier.Hits = earlier.Hits[:n], earlier.StartOrigin, earlier.EndOrigin, earlier.Hits[n:]
		return
	}
	var i, j int
	s.room, i, j = mergeHits(s.room[:0], mine, theirs, shift, theirShift)
	b.Hits, main.Hits, also.Hits = s.room, main.Hits[i:], also.Hits[j:]
}

// fitting returns the first hits that can be told from the origins of another batch, and what to add to each.
func (b *Batch) fitting(to *Batch) (_ []Hit, shift Hit) {
	starts, ends := b.StartOrigin-to.StartOrigin, b.EndOrigin-to.EndOrigin
	n := 0
	for ; n < len(b.Hits); n++ {
		if h := b.Hits[n]; uint64(int64(h.Start())+starts) >= maxOffset || uint64(int64(h.End())+ends) >= maxOffset {
			break
		}
	}
	return b.Hits[:n], Hit(starts+ends<<endShift) << 32
}

// mergeHits appends the ordered hits of two lists, each plus its shift, until one list has no more.
// Of two with one span it keeps the second's. It returns how many it has taken from each.
func mergeHits(dst, first, second []Hit, shift, secondShift Hit) (_ []Hit, i, j int) {
	for ; j < len(second) && i < len(first); j++ {
		next := second[j] + secondShift
		for floor := next &^ math.MaxUint32; i < len(first) && first[i]+shift < floor; i++ {
			dst = append(dst, first[i]+shift)
		}
		if i == len(first) {
			break
		}
		dst, i = append(dst, next), i+bit((first[i]+shift)>>32 == next>>32)
	}
	return dst, i, j
}

// MergeWhole makes b the matches of two dictionaries in a short text, given those of each. If they
// are the longest, it fails where one crosses the end of another, and so may hide a third.
func (s *Scanner) MergeWhole(b *Batch, main, also []Hit, firstID uint32, longest bool) bool {
	all, i, j := mergeHits(s.also.room[:0], main, also, 0, Hit(firstID))
	all = append(all, main[i:]...)
	for _, h := range also[j:] {
		all = append(all, h+Hit(firstID))
	}
	s.also.room = all
	if b.set(all, 0); !longest {
		return true
	}
	kept := all[:0]
	for _, h := range all {
		for len(kept) > 0 && kept[len(kept)-1].Start() >= h.Start() {
			kept = kept[:len(kept)-1]
		}
		switch n := len(kept); {
		case n == 0 || kept[n-1].End() <= h.Start():
			kept = append(kept, h)
		case kept[n-1].End() < h.End():
			return false
		}
	}
	b.Hits = kept
	return true
}
