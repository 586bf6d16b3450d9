package scan

import "github.com/datdict/datdict/internal/text/boundary"

// accepts reports whether the scan's options allow a match at text[start:end].
func (s *Scanner) accepts(text []byte, start, end int) bool {
	return !s.opts.Words || boundary.Starts(text, start) && boundary.Ends(text, end)
}

// keepWordStarts drops the new walks that start inside a word, and returns how
// many are left.
func (s *Scanner) keepWordStarts(w *window, walks int) int {
	kept := 0
	for i, span := range s.spans[:walks] {
		s.slots[kept], s.spans[kept] = s.slots[i], span
		kept += bit(boundary.Starts(w.text, w.start+int(s.offsets[span.start()])))
	}
	return kept
}

// keepWordEnds drops the hits that end inside a word.
func (s *Scanner) keepWordEnds(w *window, hits []Hit) []Hit {
	kept := 0
	for _, h := range hits {
		hits[kept] = h
		kept += bit(boundary.Ends(w.text, w.start+int(w.ends[h.End()])))
	}
	return hits[:kept]
}
