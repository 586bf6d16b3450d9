package scan

import "math"

// side is one of the two inputs of a stage that takes the matches of two dictionaries.
type side struct {
	stage Stage
	held  Batch // its last, with the hits that are not yet passed on
	spent bool  // the text at hand gives no more
}

// refill asks for more hits, and reports whether the text at hand may have had any.
func (s *side) refill(t *Text) (bool, error) {
	if s.spent {
		return false, nil
	}
	err := s.stage.Next(t, &s.held)
	s.spent = !s.held.More
	return true, err
}

// settled returns an offset before which none of the side's matches from here on starts.
func (s *side) settled() int64 {
	if len(s.held.Hits) == 0 {
		return s.held.Settled
	}
	first := s.held.Hits[0].Start()
	for _, h := range s.held.Hits[1:] {
		if first = min(first, h.Start()); first == 0 {
			break
		}
	}
	return min(s.held.Settled, s.held.StartOrigin+int64(first))
}

// horizon returns the offset up to which the side has given every match that ends there, but for
// those that it holds.
func (s *side) horizon(t *Text) int64 {
	if s.spent && t.Final {
		return math.MaxInt64
	}
	return s.held.Settled
}

// passUpTo gives b the held hits that end by an offset.
func (s *side) passUpTo(b *Batch, end int64) {
	hits, n := s.held.Hits, len(s.held.Hits)
	for n > 0 && s.held.EndOrigin+int64(hits[n-1].End()) > end {
		n--
	}
	b.Hits, b.StartOrigin, b.EndOrigin, b.Chained, s.held.Hits = hits[:n], s.held.StartOrigin, s.held.EndOrigin, false, hits[n:]
}
