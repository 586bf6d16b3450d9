package loader

import (
	"bytes"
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
type lease struct{ stream *stream }

// source returns the stream, if it still holds the match.
func (m StreamMatch) source() *stream {
	if m.lease == nil || m.lease.stream == nil || m.Start < m.lease.stream.first {
		return nil
	}
	return m.lease.stream
}

// Text returns the matched bytes, which are valid until the next step.
func (m StreamMatch) Text() []byte {
	switch s := m.source(); {
	case s == nil:
		return nil
	case s.unit == Bytes:
		return s.between(m.Start, m.End)
	default:
		return s.between(s.toBytes(m.Start), s.toBytes(m.End))
	}
}

// Line returns the number of the line on which the match starts, from 1.
func (m StreamMatch) Line() int64 {
	if s := m.source(); s != nil {
		return s.lineAt(s.toBytes(m.Start))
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
		held := &lease{&s.stream}
	batches:
		for s.next() {
			from, to, err := s.batch.StartOrigin, s.batch.EndOrigin, s.err
			for _, h := range s.batch.Hits {
				if !yield(StreamMatch{match(from, to, h), held}, err) {
					break batches
				}
			}
		}
		held.stream = nil
		s.release()
	}
}

// readSize trades system calls against room in the second-level cache.
const readSize = 64 << 10

// stream is the part of a text that is at hand.
type stream struct {
	text  []byte
	base  int64 // the offset of text
	final bool  // nothing follows text

	reader  io.Reader
	buffer  []byte // text is a prefix of it
	readErr error  // waits until the bytes that came with it are scanned

	counted  int64 // an offset in text
	newlines int64 // before counted

	unit  Unit
	ruler ruler // unless the unit is Bytes
	first int64 // base, in the unit
}

// end returns the offset after text.
func (s *stream) end() int64 { return s.base + int64(len(s.text)) }

func (s *stream) between(start, end int64) []byte {
	return s.text[start-s.base : end-s.base : end-s.base]
}

// fill reads more text, and may drop what lies before the offset keep.
func (s *stream) fill(keep int64) error {
	if s.readErr != nil {
		return s.readErr
	}
	if len(s.buffer)-len(s.text) < readSize/2 {
		s.lineAt(keep)
		if s.first = keep; s.unit != Bytes {
			s.first = s.toUnits(keep)
		}
		kept := s.text[keep-s.base:]
		// At least half is left free, so that short reads do not move text often.
		if size := 2*len(kept) + readSize; size > len(s.buffer)+readSize/2 {
			s.buffer = make([]byte, size)
		}
		s.text, s.base = s.buffer[:copy(s.buffer, kept)], keep
	}
	for range 100 { // as package bufio does
		n, err := s.reader.Read(s.buffer[len(s.text):])
		s.text = s.buffer[:len(s.text)+n]
		if s.final = err == io.EOF; !s.final { // one that wraps it is a failure
			s.readErr = err
		}
		if n > 0 || err != nil {
			return nil
		}
	}
	return io.ErrNoProgress
}

var newline = []byte{'\n'}

// lineAt returns the number of the line that holds an offset in text.
func (s *stream) lineAt(offset int64) int64 {
	if from, to := s.counted-s.base, offset-s.base; from <= to {
		s.newlines += int64(bytes.Count(s.text[from:to], newline))
	} else {
		s.newlines -= int64(bytes.Count(s.text[to:from], newline))
	}
	s.counted = offset
	return s.newlines + 1
}
