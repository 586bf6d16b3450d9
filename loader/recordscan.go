package loader

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"sync"

	"github.com/datdict/datdict/internal/textio/record"
)

// recordScan reads records a batch at a time, and finds the matches in their fields.
type recordScan struct {
	reader   record.Reader
	rewriter record.Rewriter
	batch    *record.Batch
	dict     *Dict
	opts     ScanOptions
	err      error

	gathered
	source bytes.Reader // of one field
}

var recordScans = sync.Pool{New: func() any { return new(recordScan) }}

func (d *Dict) newRecordScan(r io.Reader, f Field, o ScanOptions) *recordScan {
	s := recordScans.Get().(*recordScan)
	_, refusal := d.HasMatch(nil, o) // which must not wait for a record that has a field
	s.dict, s.opts, s.err = d, o, cmp.Or(s.reader.Reset(r, f.fields()), refusal)
	return s
}

func (s *recordScan) release() {
	if s.reader.Size() <= 2*maxPooled && cap(s.found) <= maxPooled {
		_ = s.reader.Reset(nil, record.Fields{}) // only to let go of the caller's reader
		s.rewriter.Reset(nil)
		s.dict, s.opts = nil, ScanOptions{}
		recordScans.Put(s)
	}
}

// batches yields each batch, until s.err is set.
func (s *recordScan) batches(yield func(*record.Batch) bool) {
	if s.err != nil {
		return
	}
	for s.batch, s.err = range s.reader.Batches {
		if bad, ok := errors.AsType[*record.Error](s.err); ok {
			s.err = (*RecordError)(bad)
		}
		if s.err != nil || !yield(s.batch) || s.err != nil {
			return
		}
	}
}

// runs yields the batch's values in runs that can be gathered, until s.err is set. An empty run
// stands for one value, which has to be streamed.
func (s *recordScan) runs(yield func(first, end int) bool) {
	most, texts := s.dict.mostAtOnce(s.opts), s.batch.Texts
	for first, end := 0, 0; first < len(texts) && s.err == nil; first = max(end, first+1) {
		if end = first + fitting(texts[first:], most); !yield(first, end) {
			return
		}
	}
}

func (s *recordScan) gather(first, end int) {
	s.found, s.ends, s.err = s.dict.ScanBatch(s.found[:0], s.ends[:0], s.batch.Texts[first:end], s.opts)
}

// matches yields those of the batch, each with the index of its value. An error is left in s.err.
func (s *recordScan) matches(yield func(int, RecordMatch) bool) {
	for first, end := range s.runs {
		if first == end && !s.streamMatches(first, yield) || first < end && !s.gatherMatches(first, end, yield) {
			return
		}
	}
}

func (s *recordScan) gatherMatches(first, end int, yield func(int, RecordMatch) bool) bool {
	s.gather(first, end)
	value := first
	for i, m := range s.found {
		for s.ends[value-first] <= i {
			value++
		}
		if !yield(value, RecordMatch{Match: m, Text: s.batch.Texts[value][m.Start:m.End:m.End]}) {
			return false
		}
	}
	return true
}

func (s *recordScan) streamMatches(value int, yield func(int, RecordMatch) bool) bool {
	s.source.Reset(s.batch.Texts[value])
	for m, err := range s.dict.ScanReader(&s.source, s.opts) {
		if s.err = err; err != nil || !yield(value, RecordMatch{Match: m.Match, Text: m.Text()}) {
			return false
		}
	}
	return true
}
