package loader

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/datdict/datdict/internal/scan"
)

// scanner runs one text query, a batch of matches at a time. It adds to the scan's pipeline
// only what touches the world: reading the text, and guarding the file.
type scanner struct {
	core scan.Scanner
	stream
	dict  *Dict
	view  *view    // nil if it was closed
	allow *scanner // of the allowed words, if there are any
	also  *scanner // likewise of the second dictionary

	part  scan.Text // for a query that scans less than the stream holds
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

func (d *Dict) startScan(o ScanOptions) *scanner {
	s := d.newScanner(o.core(), o.Allow, o.Also)
	if s.err == nil && !o.known() {
		s.err = fmt.Errorf("unknown scan mode %d or unit %d", o.Mode, o.Offsets)
	}
	return s
}

// newScanner returns a scanner that needs releasing, even if it starts with an error.
func (d *Dict) newScanner(o scan.Options, allow, also *Dict) *scanner {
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
	if allow != nil {
		s.allow = allow.newScanner(scan.Options{Chains: true, Lines: o.Lines}, nil, nil)
		o.Allowed, s.err = s.allow, cmp.Or(s.err, s.allow.err)
	}
	if also != nil {
		s.also = also.newScanner(scan.Options{Words: o.Words, Chains: o.Chains, Lines: o.Lines}, nil, nil)
		o.Also, s.err = s.also, cmp.Or(d.refusesAlso(also), s.err, s.also.err)
	}
	s.core.Reset(&s.view.plan, o)
	return s
}

// restart starts the scan anew at an offset, where a line or another text begins.
func (s *scanner) restart(offset int64) {
	s.core.Restart(offset)
	for _, other := range s.others() {
		if other != nil {
			other.core.Restart(offset)
		}
	}
}

// others returns the scanners of the other dictionaries, each of which may be nil.
func (s *scanner) others() [2]*scanner { return [2]*scanner{s.allow, s.also} }

// separator returns a byte that parts two texts as their ends do, for all the dictionaries.
func (s *scanner) separator() (c byte, ok bool) {
	for _, c := range []byte{'\n', 0, 1} {
		if s.view.plan.Parts(c) && (s.allow == nil || s.allow.view.plan.Parts(c)) && (s.also == nil || s.also.view.plan.Parts(c)) {
			return c, true
		}
	}
	return 0, false
}

// release lets go of all that a query lent the scanner, and returns it to the pool.
func (s *scanner) release() {
	if s.dict != nil {
		for _, other := range s.others() {
			if other != nil {
				other.release()
			}
		}
		s.dict, s.view, s.allow, s.also, s.part.Bytes = nil, nil, nil, nil, nil
		s.forgetText()
		s.core.Release()
	}
	scanners.Put(s)
}

// next moves to the next batch, reading as need be, and reports whether there is
// one. An error comes as a last batch, with err set.
func (s *scanner) next() bool {
	for !s.ended {
		found := s.scan(&s.text)
		if s.err != nil {
			s.batch, s.ended = scan.Batch{Hits: oneZeroHit}, true
			return true
		}
		if s.ended = s.text.Final && !s.batch.More; found {
			return true
		}
		if !s.ended {
			s.err = s.fill(s.needed())
		}
	}
	return false
}

// scan moves to the next batch in a text at hand, and reports whether there is one.
func (s *scanner) scan(t *scan.Text) bool {
	if s.err != nil || s.Next(t, &s.batch) != nil {
		s.batch.Hits = nil
	}
	return len(s.batch.Hits) > 0
}

// Next makes a scanner a [scan.Stage], which is how its words can allow or join another's.
func (s *scanner) Next(t *scan.Text, b *scan.Batch) error {
	s.err = s.dict.read(func(*view) error { return s.core.Next(t, b) })
	for _, other := range s.others() {
		if s.err != nil && other != nil {
			s.err = cmp.Or(other.err, s.err) // which names only the file at fault
		}
	}
	return s.err
}

// needed returns the offset of the first byte that the scan may still read.
func (s *scanner) needed() int64 { return s.core.Needed(&s.batch) }
