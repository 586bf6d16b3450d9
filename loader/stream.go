package loader

import (
	"io"
	"iter"
)

// StreamMatch is a match in a stream. Call its methods during the step of the
// iteration that yields it. Later, once the text has passed, they return zeros.
type StreamMatch struct {
	Match
	lease *lease
}

// lease is one scan's hold on a scanner, which other scans use after it.
type lease struct {
	scanner   *scanner
	converted bool // offsets are not in bytes
	hit       int  // where in its batch the last converted match was found
}

// source returns the stream and the match in bytes, or nil if the stream no longer holds it.
func (m StreamMatch) source() (*stream, Match) {
	l := m.lease
	if l == nil || l.scanner == nil {
		return nil, Match{}
	}
	s := l.scanner
	if !l.converted && m.Start >= s.text.Base {
		return &s.stream, m.Match
	}
	// Matches are asked for in order, so this takes few steps, and ScanReader's loop none.
	for left := len(s.batch.Hits); l.converted && s.err == nil && left > 0; left, l.hit = left-1, l.hit+1 {
		if l.hit %= len(s.batch.Hits); Match(s.batch.Match(s.batch.Hits[l.hit])) == m.Match {
			return &s.stream, Match(s.core.InBytes(l.hit))
		}
	}
	return nil, Match{}
}

// Text returns the matched bytes, which are valid until the next step.
func (m StreamMatch) Text() []byte {
	if s, inBytes := m.source(); s != nil {
		return s.between(inBytes.Start, inBytes.End)
	}
	return nil
}

// Line returns the number of the line on which the match starts, from 1.
func (m StreamMatch) Line() int64 {
	if s, inBytes := m.source(); s != nil {
		return s.lineAt(inBytes.Start)
	}
	return 0
}

// ScanReader is like [Dict.Scan] for a stream, in constant memory. It suits a
// live pipe: once it has read a newline, it yields every match before it that no
// later text can change, before it reads again.
func (d *Dict) ScanReader(r io.Reader, o ScanOptions) iter.Seq2[StreamMatch, error] {
	return func(yield func(StreamMatch, error) bool) {
		s := d.startScan(o)
		s.reader = r
		held := &lease{scanner: s, converted: o.Offsets != Bytes}
	batches:
		for s.next() {
			from, to, err := s.batch.StartOrigin, s.batch.EndOrigin, s.err
			for _, h := range s.batch.Hits {
				if !yield(StreamMatch{match(from, to, h), held}, err) {
					break batches
				}
			}
		}
		held.scanner = nil
		s.release()
	}
}
