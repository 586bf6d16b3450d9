package loader

import (
	"bytes"
	"io"
	"iter"
	"sync"

	"github.com/datdict/datdict/internal/text/segment"
	"github.com/datdict/datdict/internal/text/symbols"
)

// AppendTokens cuts text into its most probable words, and appends them with their
// offsets in bytes. With an error it returns dst as it was.
//
// A word's probability is its share of all weights, and a weight below 1 counts as 1.
// Without weights, the fewest tokens win. A character outside the chosen words is a
// token with the ID -1, and just less probable than a word of weight 1. Neighbouring
// tokens that are each one ASCII letter or digit join, and have the ID -1 too. White
// space is in no token, so a word that holds any is never chosen. Of equally probable
// cuts, the one with the shorter tokens at its end wins, on every processor.
//
// Time is linear in the text and the matches. A run of more than 16 KiB without ASCII white
// space is cut piece by piece, looking 2 KiB ahead. The first call on a dictionary sums its
// weights and takes 4 bytes for each; later ones allocate only to grow dst.
func (d *Dict) AppendTokens(dst []Match, text []byte) ([]Match, error) {
	s, err := d.startSegmenting()
	if err != nil {
		return dst, err
	}
	defer s.release()
	all := dst
	for {
		joins, first := s.Partial, len(all)
		if all, err = s.next(all, s.Begin(text, 0, true)); err != nil {
			return dst, err
		}
		if joins {
			all[first-1].End = all[first].End
			all = append(all[:first], all[first+1:]...)
		}
		if s.At == int64(len(text)) {
			return all, nil
		}
	}
}

// AppendTokensString is like [Dict.AppendTokens] for a text in a string.
func (d *Dict) AppendTokensString(dst []Match, text string) ([]Match, error) {
	return d.AppendTokens(dst, symbols.Bytes(text))
}

// StreamToken is a token in a stream.
type StreamToken struct {
	Match
	Line int64  // from 1
	Text []byte // valid until the next step of the iteration
	// Partial says that the next StreamToken is more of this one. Only a run of over
	// 14 KiB of ASCII letters and digits comes in parts.
	Partial bool
}

// SegmentReader yields the tokens that [Dict.AppendTokens] would find in a stream, in
// constant memory however long its lines are. It suits a live pipe: once it has read
// ASCII white space, it yields every token before that before it reads again.
func (d *Dict) SegmentReader(r io.Reader) iter.Seq2[StreamToken, error] {
	return func(yield func(StreamToken, error) bool) {
		s, err := d.startSegmenting()
		if err == nil {
			defer s.release()
			err = s.read(r, yield)
		}
		if err != nil {
			yield(StreamToken{}, err)
		}
	}
}

// segmenter feeds a Cutter with the matches of one text.
type segmenter struct {
	segment.Cutter
	dict *Dict
	odds *odds

	matches []Match
	weights [offerSize]segment.Log

	// These serve streams.
	buffer []byte
	tokens []Match
}

var segmenters = sync.Pool{New: func() any { return new(segmenter) }}

func (d *Dict) startSegmenting() (*segmenter, error) {
	if err := d.wordsOnly("segmenting"); err != nil {
		return nil, err
	}
	o, err := d.odds()
	if err != nil {
		return nil, err
	}
	s := segmenters.Get().(*segmenter)
	s.dict, s.odds = d, o
	s.Reset(o.total, d.info.Binary)
	return s, nil
}

func (s *segmenter) release() {
	s.dict, s.odds = nil, nil
	s.Reset(0, false)
	if cap(s.matches) > 4*segment.Window { // Few texts have so many.
		s.matches = nil
	}
	segmenters.Put(s)
}

// next appends the tokens of a window, given what Begin returned. If that is nil, it only
// checks that the dictionary can scan.
func (s *segmenter) next(dst []Match, scanned []byte) (_ []Match, err error) {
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
