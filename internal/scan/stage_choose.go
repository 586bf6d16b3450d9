package scan

import "math/bits"

// chooseStage keeps the leftmost longest of all matches.
type chooseStage struct {
	from   Stage
	last   Batch // from's, with the hits that were chosen and settled at once. They follow those that the queue has ready.
	chosen int64 // the end of the last match that was settled
	queue  queue
	direct [reach]Hit
	room   [256]Hit

	// By start, within a batch: whether a hit has it, and the index of the longest that does.
	starts  [reach / 64]uint64
	longest [reach]uint16
}

func (s *chooseStage) after(from Stage) Stage {
	s.from, s.chosen, s.last.Hits = from, 0, nil
	s.queue.reset()
	return s
}

func (s *chooseStage) Next(t *Text, b *Batch) error {
	if !s.queue.ready() && len(s.last.Hits) == 0 {
		if err := s.from.Next(t, &s.last); err != nil {
			return err
		}
		s.take(&s.last)
	}
	if *b = s.last; !s.queue.ready() {
		s.last.Hits = nil
		return nil
	}
	if len(b.Hits) > 0 {
		b.Settled, b.More = b.Match(b.Hits[0]).Start, true
	}
	s.queue.drain(s.room[:], b)
	return nil
}

// take chooses among a batch's hits. Only the few that start inside the queue's longest matches so
// far are offered to it. The rest are chosen among themselves, with no search for each.
func (s *chooseStage) take(b *Batch) {
	inside, low, high := max(s.chosen, s.queue.end())-b.StartOrigin, reach, 0
	for i, h := range b.Hits {
		if start := h.Start(); int64(start) >= inside {
			s.longest[start] = uint16(i) // of one start, the longest comes last
			s.starts[start/64] |= 1 << (start % 64)
			low, high = min(low, start), max(high, start)
		} else if m := b.Match(h); m.Start >= s.chosen {
			s.queue.offer(m.Start, m.End, h.ID())
		}
	}
	for m := s.queue.settle(b.Settled); m != nil; m = s.queue.settle(b.Settled) {
		s.chosen = m.end
	}
	floor, settled, longer, n := max(s.chosen, s.queue.end())-b.StartOrigin, b.Settled-b.StartOrigin, b.EndOrigin-b.StartOrigin, 0
	for word := low / 64; word <= high/64; word++ {
		for set := s.starts[word]; ; {
			if set &= ^uint64(0) << uint64(max(0, floor-int64(64*word))); set == 0 {
				break
			}
			h := b.Hits[s.longest[wrap(64*word+bits.TrailingZeros64(set))]]
			if floor, set = int64(h.End())+longer, set&(set-1); int64(h.Start()) < settled {
				s.direct[wrap(n)], n = h, n+1
			} else {
				s.queue.follow(b.Match(h))
			}
		}
		s.starts[word] = 0
	}
	if b.Hits, b.Chained = s.direct[:n], false; n > 0 {
		s.chosen = b.Match(b.Hits[n-1]).End
	}
}
