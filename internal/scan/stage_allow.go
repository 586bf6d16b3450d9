package scan

// allowStage drops the matches that lie inside an occurrence of an allowed word. It holds a
// match back while a later occurrence could still cover it.
type allowStage struct {
	from, allowed side

	// covers holds, from first on, the occurrences that may yet cover a match. Their starts
	// rise, and so do their ends.
	covers []Match
	first  int
}

func (s *allowStage) after(from, allowed Stage) Stage {
	*s = allowStage{from: side{stage: from}, allowed: side{stage: allowed}, covers: s.covers[:0]}
	return s
}

func (s *allowStage) Next(t *Text, b *Batch) error {
	held := &s.from.held
	if held.More = true; len(held.Hits) == 0 {
		if err := s.from.stage.Next(t, held); err != nil {
			return err
		}
	}
	*b = *held
	for b.Hits = b.Hits[:0]; len(held.Hits) > 0; held.Hits = held.Hits[1:] {
		m := held.Match(held.Hits[0])
		if err := s.findPast(t, m.Start, m.End); err != nil {
			return err
		}
		switch {
		case s.first < len(s.covers) && s.covers[s.first].Start <= m.Start:
		case s.allowed.held.Settled > m.Start:
			b.Hits = append(b.Hits, held.Hits[0])
		default: // only more text can tell
			b.Settled, b.More = s.from.settled(), false
			return nil
		}
	}
	if b.More || t.Final {
		return nil
	}
	// The allowed words keep up even where nothing matches, so that the text can be dropped.
	return s.findPast(t, b.Settled, b.Settled)
}

// findPast takes in the occurrences that start up to an offset, as far as the text at hand
// tells. It forgets those that end before end, since no later match does.
func (s *allowStage) findPast(t *Text, start, end int64) error {
	found := &s.allowed.held
	for more := true; ; more = found.More {
		for s.first < len(s.covers) && s.covers[s.first].End < end {
			s.first++
		}
		if !more || found.Settled > start {
			return nil
		}
		if err := s.allowed.stage.Next(t, found); err != nil {
			return err
		}
		if s.first > len(s.covers)/2 {
			s.covers, s.first = s.covers[:copy(s.covers, s.covers[s.first:])], 0
		}
		for _, h := range found.Hits {
			m, n := found.Match(h), len(s.covers)
			for n > s.first && s.covers[n-1].Start >= m.Start {
				n--
			}
			if n == s.first || s.covers[n-1].End < m.End {
				s.covers = append(s.covers[:n], m)
			}
		}
	}
}
