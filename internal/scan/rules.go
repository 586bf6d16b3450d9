package scan

import (
	"bytes"

	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/text/symbols"
)

// nextRules is Next for a dictionary of rules. Matches never overlap, so all modes agree.
func (s *Scanner) nextRules(text []byte, base int64, final bool) Batch {
	limit, settled := len(text), len(text) // anchors before limit can be judged
	if !final {
		limit = max(0, len(text)-2*margin)
		settled = limit - blocklist.MaxToken
		if i := bytes.LastIndexByte(text[limit:], '\n'); i >= 0 {
			limit += i + 1
			settled = limit
		}
	}
	for at := int(s.at - base); at < limit; at = int(s.at - base) {
		origin := max(0, at-margin)
		stop := min(limit, at+3*s.engine.Window/2)
		s.found = s.found[:0]
		next := s.findTokens(s.engine.rules, s.kernel, symbols.String(text), origin, at, stop, int(s.from-base))
		s.at = base + int64(max(next, stop))

		hits := s.ordered[:len(s.found)]
		for i, f := range s.found {
			hits[i] = newSpan(f.Start-origin, f.End-origin).hit(uint32(f.ID))
			s.from = base + int64(f.End)
		}
		if s.from = max(s.from, base+int64(stop-blocklist.MaxToken)); stop == limit {
			s.from = max(s.from, base+int64(settled))
		}
		if len(hits) > 0 {
			return Batch{Hits: hits, StartOrigin: base + int64(origin), EndOrigin: base + int64(origin)}
		}
	}
	if final {
		s.at, s.from = base+int64(limit), base+int64(limit)
	}
	return Batch{}
}
