package scan

// Match is a hit in offsets of the whole text.
type Match struct {
	Start, End int64
	ID         uint32
	chained    bool // see Batch
}

// List holds matches on their way into batches. Those that are settled wait to be
// drained. The rest are the longest matches so far, which a later one may replace.
type List struct {
	matches       []Match
	sent, settled int
}

// Reset empties the list.
func (l *List) Reset() {
	if l.matches, l.sent, l.settled = l.matches[:0], 0, 0; cap(l.matches) > 2*maxHits {
		l.matches = nil // too much for a pool to keep
	}
}

// Ready reports whether a settled match waits.
func (l *List) Ready() bool { return l.sent < l.settled }

func (l *List) full() bool { return l.settled-l.sent >= maxHits }

// Add appends a settled match. No unsettled one may wait.
func (l *List) Add(m Match) { l.matches, l.settled = append(l.matches, m), l.settled+1 }

// Offer makes m the last of the longest matches so far, in place of those that
// it covers. It fails if m starts inside one of them.
func (l *List) Offer(m Match) bool {
	low, high := l.settled, len(l.matches)
	if low < high && l.matches[high-1].End > m.Start {
		for low < high { // to the first that ends after m starts
			if mid := (low + high) / 2; l.matches[mid].End > m.Start {
				high = mid
			} else {
				low = mid + 1
			}
		}
		if l.matches[high].Start < m.Start {
			return false
		}
	}
	l.matches = append(l.matches[:high], m)
	return true
}

// Settle settles the first unsettled match, if it starts before an offset, and
// returns it.
func (l *List) Settle(before int64) *Match {
	if l.settled == len(l.matches) || l.matches[l.settled].Start >= before {
		return nil
	}
	l.settled++
	return &l.matches[l.settled-1]
}

// Drain returns as many settled matches as one batch can hold, in room.
func (l *List) Drain(room []Hit) Batch {
	first := l.matches[l.sent]
	batch := Batch{Hits: room[:0], StartOrigin: first.Start - reach/2, EndOrigin: first.End, Chained: first.chained}
	for _, m := range l.matches[l.sent:min(l.settled, l.sent+len(room))] {
		start, end := m.Start-batch.StartOrigin, m.End-batch.EndOrigin
		if uint64(start) >= reach || uint64(end) >= reach || m.chained != first.chained {
			break
		}
		batch.Hits = append(batch.Hits, newSpan(int(start), int(end)).hit(m.ID))
	}
	if l.sent += len(batch.Hits); l.sent > len(l.matches)/2 {
		l.matches, l.sent, l.settled = l.matches[:copy(l.matches, l.matches[l.sent:])], 0, l.settled-l.sent
	}
	return batch
}
