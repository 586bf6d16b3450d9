package scan

// chooseStage keeps the leftmost longest of all matches.
type chooseStage struct {
	from   Stage
	last   Batch // from's
	chosen int64 // the end of the last match that was settled
	queue  queue
	room   [256]Hit
}

func (s *chooseStage) after(from Stage) Stage {
	s.from, s.chosen = from, 0
	s.queue.reset()
	return s
}

func (s *chooseStage) Next(t *Text, b *Batch) error {
	if !s.queue.ready() {
		if err := s.from.Next(t, &s.last); err != nil {
			return err
		}
		for _, h := range s.last.Hits {
			if m := s.last.Match(h); m.Start >= s.chosen {
				s.queue.offer(m.Start, m.End, h.ID())
			}
		}
		for m := s.queue.settle(s.last.Settled); m != nil; m = s.queue.settle(s.last.Settled) {
			s.chosen = m.end
		}
	}
	*b = Batch{Settled: s.last.Settled, More: s.last.More}
	s.queue.drain(s.room[:], b)
	return nil
}
