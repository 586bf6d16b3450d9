package loader

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/datdict/datdict/internal/scan"
)

// scanner runs one text query, a batch of matches at a time.
type scanner struct {
	core scan.Scanner
	dict *Dict
	view *view // nil if it was closed
	stream
	sieve *sieve // nil unless an option needs it

	batch scan.Batch
	err   error
	ended bool // batch is the last

	joined [maxJoined]byte // texts of ScanBatch
}

// oneZeroHit is the batch that carries an error, beside a zero Match.
var oneZeroHit = []scan.Hit{0}

// maxPooled is the largest buffer that a pool keeps, in bytes: one huge line or
// value must not cost memory for good.
const maxPooled = 256 << 10

var scanners = sync.Pool{New: func() any { return new(scanner) }}

func (o ScanOptions) core() scan.Options {
	return scan.Options{Longest: o.Mode == Longest, Words: o.Words}
}

func (d *Dict) startScan(o ScanOptions) *scanner {
	s := d.newScanner(o.core(), o.Allow, o.Offsets)
	if s.err == nil && (uint(o.Mode) > uint(Longest) || uint(o.Offsets) > uint(UTF16)) {
		s.err = fmt.Errorf("unknown scan mode %d or unit %d", o.Mode, o.Offsets)
	}
	return s
}

func (d *Dict) newScanner(o scan.Options, allow *Dict, unit Unit) *scanner {
	s := scanners.Get().(*scanner)
	s.dict, s.view, s.err, s.ended = d, d.view.Load(), nil, false
	if s.view == nil {
		s.err = d.named(ErrClosed)
		return s
	}
	if d.info.NoScan {
		name := cmp.Or(d.path, "IN.dat")
		s.err = d.named(fmt.Errorf("%w: it was compiled with --no-scan; rebuild it with: datc %s -o %[2]s", ErrNoScan, name))
	}
	if allow != nil || unit != Bytes {
		o = s.addSieve(o, allow, unit)
	}
	s.core.Reset(&s.view.engine, o)
	return s
}

func (s *scanner) release() {
	if s.dict != nil {
		s.forget()
	}
	scanners.Put(s)
}

// forget lets go of all that a query lent the scanner.
func (s *scanner) forget() {
	if s.sieve != nil {
		s.dropSieve()
	}
	s.dict, s.view, s.text, s.final = nil, nil, nil, false
	if s.reader != nil {
		if s.stream = (stream{buffer: s.buffer}); len(s.buffer) > maxPooled {
			s.buffer = nil
		}
	}
	s.core.Reset(nil, scan.Options{})
}

// next moves to the next batch, reading as need be, and reports whether there is
// one. An error comes as a last batch, with err set.
func (s *scanner) next() bool {
	if s.ended {
		return false
	}
	for s.err == nil {
		if s.scanText() {
			s.ended = s.final && s.sieve == nil && s.core.Done(s.end())
			return true
		}
		if s.err == nil {
			if s.ended = s.final; s.ended {
				return false
			}
			s.err = s.fill(s.needed())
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
	if s.sieve != nil {
		return s.sift(text, base, final)
	}
	return s.scanCore(text, base, final)
}

func (s *scanner) scanCore(text []byte, base int64, final bool) bool {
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
