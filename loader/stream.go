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

// lease is one scan's hold on a stream, which other scans use after it.
type lease struct {
	stream *stream
	// Where offsets are not in bytes: the current match, and the same in bytes.
	converted        bool
	current, inBytes Match
}

// source returns the stream and the match in bytes, or nil if the stream no longer holds it.
func (m StreamMatch) source() (*stream, Match) {
	l := m.lease
	switch {
	case l == nil || l.stream == nil:
	case !l.converted && m.Start >= l.stream.text.Base:
		return l.stream, m.Match
	case l.converted && m.Match == l.current:
		return l.stream, l.inBytes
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
		held := &lease{stream: &s.stream, converted: o.Offsets != Bytes}
	batches:
		for s.next() {
			from, to, err := s.batch.StartOrigin, s.batch.EndOrigin, s.err
			for i, h := range s.batch.Hits {
				if held.converted && err == nil {
					held.current, held.inBytes = match(from, to, h), Match(s.core.InBytes(i))
				}
				if !yield(StreamMatch{match(from, to, h), held}, err) {
					break batches
				}
			}
			held.current = Match{ID: -1} // its text may pass
		}
		held.stream = nil
		s.release()
	}
}
