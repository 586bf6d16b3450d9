package loader

import (
	"cmp"
	"math"
	"sync"

	"github.com/datdict/datdict/internal/scan"
)

// sieve is the way of matches from a scan to the caller, where an option needs more
// than the scan does: it drops those that are allowed, chooses the longest of the
// rest, and converts their offsets.
type sieve struct {
	allow   *scanner // nil if nothing is allowed
	longest bool     // the scan gives all matches, and the longest are chosen here

	waiting []scan.Match // for the allowed words to be found up to them
	covers  []Match      // allowed occurrences that may cover a match; starts and ends rise
	list    scan.List
	settled int64 // no match that is not yet in the list's settled part starts before it
	chosen  int64 // the end of the last longest match

	room [256]scan.Hit
}

var sieves = sync.Pool{New: func() any { return new(sieve) }}

// addSieve returns the options that are left to the scan.
func (s *scanner) addSieve(o scan.Options, allow *Dict, unit Unit) scan.Options {
	s.sieve, s.unit = sieves.Get().(*sieve), unit
	s.sieve.restart(0)
	if s.sieve.longest = allow != nil && o.Longest; allow != nil {
		s.sieve.allow, o.Longest = allow.newScanner(scan.Options{Chains: true, Lines: o.Lines}, nil, Bytes), false
		s.err = cmp.Or(s.err, s.sieve.allow.err)
	}
	return o
}

func (s *scanner) dropSieve() {
	if s.sieve.allow != nil {
		s.sieve.allow.release()
	}
	s.sieve.restart(0)
	s.sieve.allow = nil
	sieves.Put(s.sieve)
	s.sieve, s.unit, s.ruler = nil, Bytes, ruler{}
}

func (v *sieve) restart(offset int64) {
	v.waiting, v.covers, v.settled, v.chosen = v.waiting[:0], v.covers[:0], offset, offset
	v.list.Reset()
}

// restart starts the scan anew at an offset, where a line begins.
func (s *scanner) restart(offset int64) {
	if s.core.Restart(offset); s.sieve != nil {
		s.sieve.restart(offset)
		s.sieve.allow.core.Restart(offset)
	}
}

// sift is scan for a scanner that has a sieve.
func (s *scanner) sift(text []byte, base int64, final bool) bool {
	v := s.sieve
	for more := true; !v.list.Ready() && more && s.err == nil; {
		if len(v.waiting) == 0 {
			more = s.scanCore(text, base, final)
			for _, h := range s.batch.Hits {
				m := match(s.batch.StartOrigin, s.batch.EndOrigin, h)
				v.waiting = append(v.waiting, scan.Match{Start: m.Start, End: m.End, ID: h.ID()})
			}
		}
		if !s.admit(text, base, final) {
			break
		}
		v.settled = max(v.settled, s.core.Settled())
		for m := v.list.Settle(v.settled); m != nil; m = v.list.Settle(v.settled) {
			v.chosen = m.End
			s.convert(m)
		}
		// The allowed words keep up, so that the stream can drop its text.
		for !more && !final && v.allow != nil && s.findAllowed(text, base, final, v.settled) {
		}
	}
	if s.batch.Hits = nil; s.err == nil && v.list.Ready() {
		s.batch = v.list.Drain(v.room[:])
	}
	return len(s.batch.Hits) > 0
}

// admit passes on the waiting matches that count, and reports whether the text at
// hand decided them all.
func (s *scanner) admit(text []byte, base int64, final bool) bool {
	v := s.sieve
	for i, m := range v.waiting {
		if v.allow != nil {
			for v.allow.core.Settled() <= m.Start {
				if !s.findAllowed(text, base, final, m.End) && v.allow.core.Settled() <= m.Start || s.err != nil {
					v.waiting = v.waiting[:copy(v.waiting, v.waiting[i:])]
					return false
				}
			}
			if v.forget(m.End); len(v.covers) > 0 && v.covers[0].Start <= m.Start {
				continue
			}
		}
		if !v.longest {
			s.convert(&m)
			v.list.Add(m)
		} else if m.Start >= v.chosen {
			v.list.Offer(m)
		}
	}
	v.waiting = v.waiting[:0]
	return true
}

// findAllowed takes in the next allowed occurrences, and reports whether there were
// any. No match that is yet to be judged ends before an offset.
func (s *scanner) findAllowed(text []byte, base int64, final bool, offset int64) bool {
	v, a := s.sieve, s.sieve.allow
	found := a.scanCore(text, base, final)
	for _, h := range a.batch.Hits {
		m, n := match(a.batch.StartOrigin, a.batch.EndOrigin, h), len(v.covers)
		for n > 0 && v.covers[n-1].Start >= m.Start {
			n--
		}
		if n == 0 || v.covers[n-1].End < m.End {
			v.covers = append(v.covers[:n], m)
		}
	}
	if v.forget(offset); a.err != nil {
		s.err = a.err
	}
	return found
}

// forget drops the occurrences that end before an offset.
func (v *sieve) forget(offset int64) {
	for len(v.covers) > 0 && v.covers[0].End < offset {
		v.covers = v.covers[1:]
	}
}

func (s *scanner) convert(m *scan.Match) {
	if s.unit != Bytes {
		m.Start, m.End = s.toUnits(m.Start), s.toUnits(m.End)
	}
}

// settled returns an offset before which no match yet to be reported starts, once
// the text at hand is scanned.
func (s *scanner) settled() int64 {
	if s.sieve != nil {
		return s.sieve.settled
	}
	return s.core.Settled()
}

// needed returns the offset of the first byte that the scan may still read.
func (s *scanner) needed() int64 {
	allowed := int64(math.MaxInt64)
	if s.sieve != nil && s.sieve.allow != nil {
		allowed = s.sieve.allow.core.Settled()
	}
	return max(0, min(s.settled(), allowed)-scan.Behind)
}
