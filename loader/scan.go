package loader

import (
	"cmp"
	"fmt"
	"iter"
	"sync"

	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/symbols"
)

// Match is an occurrence of a word. Start and End are byte offsets in the
// original text, also under folding; End is exclusive.
type Match struct {
	Start, End int64
	ID         int
}

// Mode says which occurrences a scan reports.
type Mode int

const (
	// All reports every occurrence, ordered by End, then Start.
	All Mode = iota
	// Longest reports the match that starts first, the longest if several do, and
	// goes on from its end.
	Longest
)

// ScanOptions say which matches count. The zero value is all of them.
type ScanOptions struct {
	Mode Mode
	// Words counts a match only if neither neighbour is a letter, digit or
	// underscore. No boundary is needed where the neighbour or the match's own
	// edge is Han, Hiragana, Katakana, Thai, Lao, Khmer or Myanmar. Invisible
	// characters are looked through, and a mark counts as what it sits on. A match
	// never ends before a mark, nor cuts an emoji or a flag. The test comes before
	// Longest chooses, so a rejected match hides no other.
	Words bool
}

// Scan yields the matches in text, in time linear in the text and the matches;
// under Words, those that it rejects count too. It does not allocate if the call is ranged over directly,
// which is also fastest. Bytes that are not UTF-8 match no UTF-8 word.
func (d *Dict) Scan(text []byte, o ScanOptions) iter.Seq2[Match, error] {
	// This stays small, with one call of yield, so that the compiler merges it with
	// the caller's loop.
	return func(yield func(Match, error) bool) {
		s := d.newScanner(o)
		s.text, s.final = text, true
	batches:
		for s.next() {
			from, to, err := s.batch.StartOrigin, s.batch.EndOrigin, s.err
			for _, h := range s.batch.Hits {
				if !yield(match(from, to, h), err) {
					break batches
				}
			}
		}
		s.release()
	}
}

// ScanString is like [Dict.Scan] for a text in a string.
func (d *Dict) ScanString(text string, o ScanOptions) iter.Seq2[Match, error] {
	return d.Scan(symbols.Bytes(text), o)
}

func match(startOrigin, endOrigin int64, h scan.Hit) Match {
	return Match{Start: startOrigin + int64(h.Start()), End: endOrigin + int64(h.End()), ID: int(h.ID())}
}

// scanner runs one text query, a batch of matches at a time.
type scanner struct {
	core scan.Scanner
	dict *Dict
	view *view // nil if it was closed
	stream

	batch scan.Batch
	err   error
	ended bool // batch is the last
}

// oneZeroHit is the batch that carries an error, beside a zero Match.
var oneZeroHit = []scan.Hit{0}

// maxPooled is the largest buffer that a pool keeps, in bytes: one huge line or
// value must not cost memory for good.
const maxPooled = 256 << 10

var scanners = sync.Pool{New: func() any { return new(scanner) }}

func (d *Dict) newScanner(o ScanOptions) *scanner {
	s := scanners.Get().(*scanner)
	s.dict, s.view, s.err, s.ended = d, d.view.Load(), nil, false
	if s.view == nil {
		s.err = d.named(ErrClosed)
		return s
	}
	s.core.Reset(&s.view.engine, scan.Options{Longest: o.Mode == Longest, Words: o.Words})
	if d.info.NoScan {
		name := cmp.Or(d.path, "IN.dat")
		s.err = d.named(fmt.Errorf("%w: it was compiled with --no-scan; rebuild it with: datc %s -o %[2]s", ErrNoScan, name))
	} else if o.Mode != All && o.Mode != Longest {
		s.err = fmt.Errorf("unknown scan mode %d", o.Mode)
	}
	return s
}

func (s *scanner) release() {
	s.dict, s.view, s.text, s.final = nil, nil, nil, false
	if s.reader != nil {
		if s.stream = (stream{buffer: s.buffer}); len(s.buffer) > maxPooled {
			s.buffer = nil
		}
	}
	s.core.Reset(nil, scan.Options{})
	scanners.Put(s)
}

// next moves to the next batch, reading as need be, and reports whether there is
// one. An error comes as a last batch, with err set.
func (s *scanner) next() bool {
	if s.ended {
		return false
	}
	for s.err == nil {
		if s.scanText() {
			s.ended = s.final && s.core.Done(s.end())
			return true
		}
		if s.err == nil {
			if s.final {
				return false
			}
			s.err = s.fill(s.core.Needed())
		}
	}
	s.batch, s.ended = scan.Batch{Hits: oneZeroHit}, true
	return true
}

// scanText moves to the next batch in the text at hand, and reports whether there
// is one.
func (s *scanner) scanText() bool { return s.scan(s.text, s.base, s.final) }

// scan is scanText for a part of the text at hand.
func (s *scanner) scan(text []byte, base int64, final bool) bool {
	if s.err == nil {
		s.err = s.dict.read(func(*view) (err error) {
			s.batch, err = s.core.Next(text, base, final)
			return err
		})
	}
	if s.err != nil {
		s.batch.Hits = nil
	}
	return len(s.batch.Hits) > 0
}
