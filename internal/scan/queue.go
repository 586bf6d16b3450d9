package scan

// queue holds matches on their way into batches. Those that are settled wait to be
// drained. The rest are the longest matches so far, which a later one may replace.
type queue struct {
	matches       []queued
	sent, settled int
}

// queued has four fields, the most that the compiler keeps in registers. A fifth makes the fail
// links a tenth slower.
type queued struct {
	start, end int64
	floor      int64 // neither this match nor a later one starts before it
	queuedWord
}

type queuedWord struct {
	id      uint32
	chained bool // see Batch
}

func (q *queue) reset() { q.matches, q.sent, q.settled = pooled(q.matches), 0, 0 }

// ready reports whether a settled match waits.
func (q *queue) ready() bool { return q.sent < q.settled }

func (q *queue) full() bool { return q.settled-q.sent >= maxHits }

// add appends a settled match. No unsettled one may wait.
func (q *queue) add(m queued) { q.matches, q.settled = append(q.matches, m), q.settled+1 }

// offer makes a match the last of the longest so far, in place of those that it covers.
// It fails if the match starts inside one of them.
func (q *queue) offer(start, end int64, id uint32) bool {
	low, high := q.settled, len(q.matches)
	if low < high && q.matches[high-1].end > start {
		for low < high { // to the first that ends after start
			if mid := (low + high) / 2; q.matches[mid].end > start {
				high = mid
			} else {
				low = mid + 1
			}
		}
		if q.matches[high].start < start {
			return false
		}
	}
	q.matches = append(q.matches[:high], queued{start, end, start, queuedWord{id: id}})
	return true
}

// end returns where the last match ends, or 0.
func (q *queue) end() int64 {
	if len(q.matches) == 0 {
		return 0
	}
	return q.matches[len(q.matches)-1].end
}

// follow is offer for a match that starts after all the others.
func (q *queue) follow(m Match) {
	q.matches = append(q.matches, queued{m.Start, m.End, m.Start, queuedWord{id: uint32(m.ID)}})
}

// settle settles the first unsettled match, if it starts before an offset, and returns it.
func (q *queue) settle(before int64) *queued {
	if q.settled == len(q.matches) || q.matches[q.settled].start >= before {
		return nil
	}
	q.settled++
	return &q.matches[q.settled-1]
}

func (q *queue) settleAll() { q.settled = len(q.matches) }

// dropUnsettled is for an engine that hands the text to another, which finds them again.
func (q *queue) dropUnsettled() { q.matches = q.matches[:q.settled] }

// drain moves as many settled matches into room as one batch can hold, if any wait, and makes
// them the hits of b. It holds b back for those that remain.
func (q *queue) drain(room []Hit, b *Batch) {
	if !q.ready() {
		return
	}
	first, hits := q.matches[q.sent], room[:0]
	b.StartOrigin, b.EndOrigin, b.Chained = first.start-reach/2, first.end, first.chained
	for _, m := range q.matches[q.sent:min(q.settled, q.sent+len(room))] {
		start, end := m.start-b.StartOrigin, m.end-b.EndOrigin
		if uint64(start) >= maxOffset || uint64(end) >= maxOffset || m.chained != first.chained {
			break
		}
		hits = append(hits, newSpan(int(start), int(end)).hit(m.id))
	}
	if b.Hits, q.sent = hits, q.sent+len(hits); q.sent > len(q.matches)/2 {
		q.matches, q.sent, q.settled = q.matches[:copy(q.matches, q.matches[q.sent:])], 0, q.settled-q.sent
	}
	if q.ready() {
		b.Settled, b.More = min(b.Settled, q.matches[q.sent].floor), true
	}
}
