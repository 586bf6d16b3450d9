package loader

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"sync"

	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/textio/record"
)

// Field names the part of each record that is searched: a member of JSON Lines, or a column of
// CSV. Its text is searched unescaped, and on its own. A record that lacks the field, or has null
// there, has no match. One that does not parse ends the call with a [RecordError].
//
// The calls that take a Field hold one whole record in memory, of up to 256 MiB. On a live pipe
// they answer for each record that has ended before they read again.
type Field struct {
	// JSON is a member of each line's object, or a JSON Pointer if it starts with a slash. It must
	// be a string or null. What is not Unicode in it is read as U+FFFD.
	JSON string
	// Column is a number from 1, or a name in the header, which implies Header.
	Column string
	// Header says that the first row is a header, which is never searched.
	Header bool
	// Delimiter is one ASCII character. If it is empty, the first row must hold just one of
	// comma, semicolon, tab and bar, or name one, as in "sep=;".
	Delimiter string
}

// RecordError is the error for a record that does not parse.
type RecordError struct {
	Line int64 // on which the record starts, from 1
	Err  error
}

// Error names the line and the fault.
func (e *RecordError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Unwrap returns the fault.
func (e *RecordError) Unwrap() error { return e.Err }

// RecordMatch is a match in a record. Its offsets count from the start of the field's text.
type RecordMatch struct {
	Match
	Line int64  // on which the record starts, from 1
	Text []byte // as matched, unescaped; valid until the next step of the iteration
}

// Record is a line of JSON or a row of CSV, which may span lines.
type Record struct {
	Line
	Header bool // it is a header, and no part of the selection
	// Field is the field's text, unescaped; nil if the record has none. It is valid as long as Text.
	Field []byte
	// FieldStart is where in Text the field is spelled, after any opening quote.
	FieldStart int
}

// ScanRecords is like [Dict.ScanReader] for one field of each record. Of several JSON members
// with one name, the last counts.
func (d *Dict) ScanRecords(r io.Reader, f Field, o ScanOptions) iter.Seq2[RecordMatch, error] {
	return func(yield func(RecordMatch, error) bool) {
		s := d.newRecordScan(r, f, o)
		defer s.release()
		for s.next() {
			for value, m := range s.matches {
				if m.Line = s.Records[s.Values[value].Record].Line; !yield(m, nil) {
					return
				}
			}
		}
		if s.err != nil {
			yield(RecordMatch{}, s.err)
		}
	}
}

// CountRecords is like [Dict.Count] for one field of each record. With an error it returns the
// tallies of the records before it.
func (d *Dict) CountRecords(r io.Reader, f Field, o ScanOptions) ([]Tally, error) {
	o.Offsets = Bytes
	s := d.newRecordScan(r, f, o)
	defer s.release()
	var counters scan.Counters
	for s.next() {
		for _, m := range s.matches {
			*counters.At(uint32(m.ID))++
		}
	}
	return ranked(&counters), s.err
}

// GrepRecords is like [Dict.Grep], but selects whole records by one field, which takes the place
// of the line under WholeLine. It yields any header too, and does not use Overflow.
func (d *Dict) GrepRecords(r io.Reader, f Field, o GrepOptions) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		s, g := d.newRecordScan(r, f, ScanOptions{Words: o.Words, Allow: o.Allow}), d.newGrep(o)
		defer s.release()
		defer g.release()
		if o.WholeLine && errors.Is(s.err, ErrNoScan) {
			s.err = nil
		}
		s.err = cmp.Or(s.err, g.err)
		g.around.yield = func(r Record) bool { return yield(r, nil) }
		for s.next() {
			value := 0
			for i, at := range s.Records {
				text, matched := s.Data[at.Start:at.End:at.End], false
				r := Record{Line: Line{Number: at.Line, Offset: s.Offset + int64(at.Start), Text: bytes.TrimSuffix(text, newline)}, Header: at.Header}
				if value < len(s.Values) && s.Values[value].Record == i {
					r.Field, r.FieldStart = s.Texts[value], s.TextStart(s.Values[value])-at.Start
					if value++; o.WholeLine {
						matched, s.err = g.isWord(r.Field), g.err
					} else {
						matched, s.err = d.HasMatch(r.Field, s.opts)
					}
				}
				if s.err != nil {
					break
				}
				if r.Header && !yield(r, nil) || !r.Header && !g.around.add(r, matched != o.Invert) {
					return
				}
			}
		}
		if s.err != nil {
			yield(Record{}, s.err)
		}
	}
}

// ReplaceRecords is like [Dict.Replace] for one field of each record. A field that has a match is
// escaped afresh, so the record parses whatever the replacement holds, and every other byte passes
// as it is. Of several JSON members with one name it treats each, since parsers differ on which
// counts. After an error, only whole records from before it have been written.
func (d *Dict) ReplaceRecords(w io.Writer, r io.Reader, f Field, o ReplaceOptions) (replaced int64, err error) {
	var field bytes.Buffer
	p, err := d.newReplacer(&field, o)
	if err != nil {
		return 0, err
	}
	mode := Longest
	if o.All {
		mode = All
	}
	s := d.newRecordScan(r, f, ScanOptions{Mode: mode, Words: o.Words, Allow: o.Allow})
	defer s.release()
	s.reader.Repeats, p.stream = true, new(stream)
	for out := []byte(nil); s.next(); out = out[:0] {
		current, copied := -1, 0 // the value that p works on, and how much of the batch is in out
		finish := func() {
			if current >= 0 && err == nil {
				v := s.Values[current]
				err = p.catchUp(p.text.End())
				out, copied = s.reader.AppendValue(append(out, s.Data[copied:v.Start]...), v, field.Bytes()), v.End
				field.Reset()
			}
		}
		for value, m := range s.matches {
			if value != current {
				finish()
				current, p.text.Bytes, p.done = value, s.Texts[value], 0
			}
			if err = cmp.Or(err, p.add(m.Match)); err != nil {
				break
			}
		}
		if finish(); err != nil || s.err != nil {
			break
		}
		out = append(out, s.Data[copied:]...)
		if _, err = w.Write(out); err != nil {
			break
		}
		replaced = p.replaced
	}
	return replaced, cmp.Or(err, s.err)
}

// recordScan reads records a batch at a time, and finds the matches in their fields.
type recordScan struct {
	*record.Batch
	reader record.Reader
	dict   *Dict
	opts   ScanOptions
	err    error

	found  []Match
	ends   []int
	source bytes.Reader // of one field
}

var recordScans = sync.Pool{New: func() any { return new(recordScan) }}

func (d *Dict) newRecordScan(r io.Reader, f Field, o ScanOptions) *recordScan {
	s := recordScans.Get().(*recordScan)
	_, refusal := d.HasMatch(nil, o) // which must not wait for a record that has the field
	s.dict, s.opts, s.err = d, o, cmp.Or(s.reader.Reset(r, record.Field(f)), refusal)
	return s
}

func (s *recordScan) release() {
	if s.reader.Size() <= 2*maxPooled && cap(s.found) <= maxPooled {
		_ = s.reader.Reset(nil, record.Field{}) // only to let go of the caller's reader
		s.dict, s.opts = nil, ScanOptions{}
		recordScans.Put(s)
	}
}

// next moves to the next batch, and reports whether there is one.
func (s *recordScan) next() bool {
	if s.err != nil {
		return false
	}
	var err error
	s.Batch, err = s.reader.Next()
	if bad, ok := errors.AsType[*record.Error](err); ok {
		s.err = (*RecordError)(bad)
	} else if err != io.EOF { //nolint:errorlint // one that wraps it is a failure
		s.err = err
	}
	return err == nil
}

// mostHeld bounds the matches that are gathered at once, however many words end at one place.
const mostHeld = 1 << 21

// mostAtOnce returns how many bytes of fields may be scanned in one call. That is faster than
// streaming them, but holds all their matches, and in other units does not tell their text.
func (d *Dict) mostAtOnce(o ScanOptions) int {
	v := d.view.Load()
	switch {
	case v == nil || o.Offsets != Bytes:
		return 0
	case o.Mode == Longest:
		return maxPooled
	}
	return min(maxPooled, mostHeld/max(1, int(v.file.MaxDepth)))
}

// matches yields those of the batch, each with the index of its value. An error is left in s.err.
func (s *recordScan) matches(yield func(int, RecordMatch) bool) {
	most := s.dict.mostAtOnce(s.opts)
	for first, goesOn := 0, true; first < len(s.Texts) && goesOn && s.err == nil; {
		end := first
		for room := most; end < len(s.Texts) && len(s.Texts[end]) <= room; end++ {
			room -= len(s.Texts[end])
		}
		if end > first {
			goesOn, first = s.gatherMatches(first, end, yield), end
		} else {
			goesOn, first = s.streamMatches(first, yield), first+1
		}
	}
}

func (s *recordScan) gatherMatches(first, end int, yield func(int, RecordMatch) bool) bool {
	s.found, s.ends, s.err = s.dict.ScanBatch(s.found[:0], s.ends[:0], s.Texts[first:end], s.opts)
	value := first
	for i, m := range s.found {
		for s.ends[value-first] <= i {
			value++
		}
		if !yield(value, RecordMatch{Match: m, Text: s.Texts[value][m.Start:m.End:m.End]}) {
			return false
		}
	}
	return true
}

func (s *recordScan) streamMatches(value int, yield func(int, RecordMatch) bool) bool {
	s.source.Reset(s.Texts[value])
	for m, err := range s.dict.ScanReader(&s.source, s.opts) {
		if s.err = err; err != nil || !yield(value, RecordMatch{Match: m.Match, Text: m.Text()}) {
			return false
		}
	}
	return true
}
