package loader

import (
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/boundary"
)

// maxGrowth is how many bytes Widen adds to each side of a match at most. It bounds what a
// stream holds back.
const maxGrowth = 1024

// stretches joins the matches that overlap. A stretch has the ID of its leftmost longest match.
type stretches struct {
	open []Match // those whose start a later match may yet move; they do not overlap
	last Match   // the one before them, whose end a later match may yet move; empty if there is none
}

func (s *stretches) forgetStretches() { s.open, s.last = s.open[:0], Match{} }

// cover adds a match, which ends no sooner than those before it.
func (s *stretches) cover(m Match) {
	n := len(s.open)
	for ; n > 0 && s.open[n-1].End > m.Start; n-- {
		if earlier := s.open[n-1]; earlier.Start < m.Start {
			m.Start, m.ID = earlier.Start, earlier.ID
		}
	}
	s.open = append(s.open[:n], m)
}

// settle replaces the stretches that are decided, given that no later match starts before an
// offset. It returns the offset up to which the text can be written.
func (p *replacer) settle(settled int64) int64 {
	n := 0
	for ; n < len(p.open) && (p.open[n].Start < settled || !p.opts.All); n++ {
		m, decided := p.widen(p.open[n])
		if !decided {
			settled = min(settled, m.Start)
			break
		}
		if m.Start < p.last.End {
			p.last.End = max(p.last.End, m.End)
			continue
		}
		p.closeLast()
		p.last = m
	}
	p.open = p.open[:copy(p.open, p.open[n:])]

	switch settled = p.reach(settled); {
	case p.last.End <= settled:
		p.closeLast()
	case p.opts.With != nil || p.opts.KeepCase || p.template.hasText:
		return min(settled, p.last.Start)
	default: // the replacement does not depend on the end, so the text need not be held
		p.replace(p.last)
	}
	return settled
}

func (p *replacer) closeLast() {
	if p.last.End > 0 {
		p.replace(p.last)
		p.last = Match{}
	}
}

// widen grows a stretch, if that is asked for. It returns the stretch as it was, and false, if only
// more text can tell its end. It does not look again at what the last stretch covers.
func (p *replacer) widen(m Match) (_ Match, decided bool) {
	if !p.opts.Widen {
		return m, true
	}
	boundary.Prepare()
	t := p.text
	end, limit := int(m.End-t.Base), int(m.End-t.Base)+maxGrowth
	if m.End < p.last.End && !boundary.Ends(t.Bytes, end) {
		end = int(p.last.End - t.Base)
	}
	if end = boundary.WordEnd(t.Bytes, end, limit); !t.Final && end > boundary.Decided(t.Whole()) {
		return m, false
	}
	return Match{p.wordStart(m.Start), t.Base + int64(end), m.ID}, true
}

// wordStart widens a start, but no further than into the last stretch.
func (p *replacer) wordStart(start int64) int64 {
	t := p.text
	if start < p.last.End || start <= p.done && p.last.End == 0 {
		return start
	}
	limit := max(start-maxGrowth, p.last.End-utf8.UTFMax, t.Base)
	return t.Base + int64(boundary.WordStart(t.Bytes, int(start-t.Base), int(limit-t.Base)))
}

// reach returns how far back the matches that start from an offset on may grow.
func (p *replacer) reach(offset int64) int64 {
	t := p.text
	if !p.opts.Widen || offset < p.last.End || offset > t.End() {
		return offset
	}
	boundary.Prepare()
	at, open := boundary.Before(t.Whole(), int(offset-t.Base))
	if !open {
		return t.Base + int64(at)
	}
	return p.wordStart(t.Base + int64(at))
}
