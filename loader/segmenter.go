package loader

import (
	"bytes"
	"io"
	"sync"

	"github.com/datdict/datdict/internal/text/segment"
)

// segmenter feeds a Cutter with the matches of one text.
type segmenter struct {
	segment.Cutter
	dict, also *Dict
	odds       *odds

	matches []Match
	weights [offerSize]segment.Log

	// These serve streams.
	buffer []byte
	tokens []Match
}

var segmenters = sync.Pool{New: func() any { return new(segmenter) }}

func (g Segmenter) start() (*segmenter, error) {
	d, also := g.dict, g.opts.Also
	err := d.wordsOnly("segmenting")
	if err == nil && also != nil {
		err = also.wordsOnly("segmenting")
	}
	if err != nil {
		return nil, err
	}
	o, err := d.odds()
	if err != nil {
		return nil, err
	}
	s := segmenters.Get().(*segmenter)
	s.dict, s.also, s.odds = d, also, o
	s.Reset(o.total, segment.Options{Binary: d.info.Binary, Words: g.opts.Words, Forces: also != nil})
	return s, nil
}

func (s *segmenter) release() {
	s.dict, s.also, s.odds = nil, nil, nil
	s.Reset(0, segment.Options{})
	if cap(s.matches) > 4*segment.Window { // Few texts have so many.
		s.matches = nil
	}
	segmenters.Put(s)
}

// next appends the tokens of a window, given what Begin returned. If that is nil, it only
// checks that the dictionary can scan.
func (s *segmenter) next(dst []Match, scanned []byte) (_ []Match, err error) {
	if s.also != nil {
		if err := s.force(scanned); err != nil {
			return dst, err
		}
	}
	if s.odds.longestWord <= mostGathered {
		s.matches, err = s.dict.AppendMatches(s.matches[:0], scanned, ScanOptions{})
	} else {
		err = s.offerSome(scanned)
	}
	if err != nil || scanned == nil {
		return dst, err
	}
	if err := s.offer(s.matches); err != nil {
		return dst, err
	}
	return segment.Finish(dst, &s.Cutter), nil
}

// force gives the Cutter the matches of the user's dictionary.
func (s *segmenter) force(text []byte) error {
	for m, err := range s.also.Scan(text, ScanOptions{}) {
		if err != nil {
			return err
		}
		s.Force(segment.Token{Start: m.Start, End: m.End, ID: s.dict.Len() + m.ID})
	}
	return nil
}

const (
	// mostGathered is the most characters in a word for which all of a window's matches are
	// gathered at once. That is faster, but as many words may end at each character.
	mostGathered = 64
	// offerSize is how many matches are offered at a time. They fit the first-level cache.
	offerSize = 256
)

// offerSome offers the matches of a text as they come, and leaves the last few in s.matches.
func (s *segmenter) offerSome(text []byte) error {
	s.matches = s.matches[:0]
	for m, err := range s.dict.Scan(text, ScanOptions{}) {
		if err == nil && len(s.matches) == offerSize {
			s.matches, err = s.matches[:0], s.offer(s.matches)
		}
		if err != nil {
			return err
		}
		s.matches = append(s.matches, m)
	}
	return nil
}

// offer gives the Cutter some matches with their weights.
func (s *segmenter) offer(matches []Match) error {
	for len(matches) > 0 {
		some := matches[:min(len(matches), offerSize)]
		if err := s.odds.weigh(s.dict, s.weights[:len(some)], some); err != nil {
			return err
		}
		segment.Offer(&s.Cutter, some, s.weights[:])
		matches = matches[len(some):]
	}
	return nil
}

// read yields the tokens of a stream, until it ends or yield returns false.
func (s *segmenter) read(r io.Reader, yield func(StreamToken, error) bool) (err error) {
	if s.buffer == nil {
		s.buffer = make([]byte, readSize)
	}
	var (
		text    = s.buffer[:0] // what is at hand
		base    int64          // its offset
		line    = int64(1)
		readErr error
		idle    int // reads in a row that gave nothing
	)
	for {
		at := s.At
		scanned := s.Begin(text, base, readErr == io.EOF) // an error that wraps it is a failure
		if s.tokens, err = s.next(s.tokens[:0], scanned); err != nil {
			return err
		}
		for i, m := range s.tokens {
			for _, b := range text[at-base : m.Start-base] {
				if b == '\n' {
					line++
				}
			}
			at = m.End
			if !yield(StreamToken{m, line, text[m.Start-base : at-base : at-base], s.Partial && i == len(s.tokens)-1}, nil) {
				return nil
			}
		}
		line += int64(bytes.Count(text[at-base:s.At-base], []byte{'\n'}))
		switch {
		case scanned != nil:
			continue
		case readErr == io.EOF:
			return nil
		case readErr != nil:
			return readErr
		case idle == 100: // as in package bufio
			return io.ErrNoProgress
		}
		if len(text) > len(s.buffer)/2 { // Less than a window of it is still to be cut.
			keep := s.At - segment.Context
			text, base = s.buffer[:copy(s.buffer, text[keep-base:])], keep
		}
		var n int
		n, readErr = r.Read(s.buffer[len(text):])
		if text, idle = text[:len(text)+n], idle+1; n > 0 {
			idle = 0
		}
	}
}
