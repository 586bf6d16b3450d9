package loader

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"

	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/textio/record"
)

// RecordMatch is a match in a record. Its offsets count from the start of the field's text.
type RecordMatch struct {
	Match
	Line  int64  // on which the record starts, from 1
	Text  []byte // as matched, unescaped; valid until the next step of the iteration
	Field string // as it was named, with any * filled in: /messages/2/content
}

// Record is a line of JSON or a row of CSV, which may span lines.
type Record struct {
	Line
	Header bool // it is a title or a header, and no part of the selection
	// Field is the text of the record's first field, unescaped; nil if it has none. It is valid as
	// long as Text.
	Field []byte
	// FieldStart is where in Text that field is spelled, after any opening quote.
	FieldStart int

	reader *record.Reader
}

// Fields yields what FieldStart and Field are for the first field, for each in the order of the
// record. Call it during the step of the iteration that yields r.
func (r Record) Fields() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		if r.Field != nil && r.reader != nil {
			r.reader.ValuesOf(r.Text, r.Number)(yield)
		}
	}
}

// ScanRecords is like [Dict.ScanReader] for some fields of each record. Of several JSON members
// with one name, the last counts.
func (d *Dict) ScanRecords(r io.Reader, f Field, o ScanOptions) iter.Seq2[RecordMatch, error] {
	return func(yield func(RecordMatch, error) bool) {
		s := d.newRecordScan(r, f, o)
		defer s.release()
		s.reader.Labels = true
		var label *record.Label
		var name string
		for b := range s.batches {
			for value, m := range s.matches {
				v := &b.Values[value]
				if v.Label != label {
					label, name = v.Label, v.Label.String()
				}
				if m.Line, m.Field = v.Line, name; !yield(m, nil) {
					return
				}
			}
		}
		if s.err != nil {
			yield(RecordMatch{}, s.err)
		}
	}
}

// CountRecords is like [Dict.Count] for some fields of each record. With an error it returns the
// tallies of the records before it.
func (d *Dict) CountRecords(r io.Reader, f Field, o ScanOptions) ([]Tally, error) {
	o.Offsets = Bytes
	s := d.newRecordScan(r, f, o)
	defer s.release()
	var counters scan.Counters
	for range s.batches {
		for _, m := range s.matches {
			*counters.At(uint32(m.ID))++
		}
	}
	return ranked(&counters), s.err
}

// GrepRecords is like [Dict.Grep], but selects whole records: a record has a match if any of its
// fields has. Under WholeLine, a field takes the place of the line. It yields titles and any header
// too, and does not use Overflow.
func (d *Dict) GrepRecords(r io.Reader, f Field, o GrepOptions) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		s, g := d.newRecordScan(r, f, ScanOptions{Words: o.Words, Allow: o.Allow, Also: o.Also}), d.newGrep(o)
		defer s.release()
		defer g.release()
		if o.WholeLine && errors.Is(s.err, ErrNoScan) {
			s.err = nil
		}
		s.err = cmp.Or(s.err, g.err)
		g.around.yield = func(r Record) bool { return yield(r, nil) }
		var next Record // with what its values so far have told
		matched := false
		for b := range s.batches {
			value := 0
			takeValues := func(end int) {
				for ; value < len(b.Values) && b.Values[value].Start < end && s.err == nil; value++ {
					text := b.Texts[value]
					if next.Field == nil {
						next.Field, next.FieldStart = text, b.TextStart(b.Values[value])
					}
					if !matched && o.WholeLine {
						matched, s.err = g.isWord(text), g.err
					} else if !matched {
						matched, s.err = d.HasMatch(text, s.opts)
					}
				}
			}
			for _, at := range b.Records {
				text := bytes.TrimSuffix(b.Data[at.Start:at.End:at.End], newline)
				if takeValues(at.Start + len(text) + 1); s.err != nil {
					break
				}
				next.Line, next.Header, next.reader = Line{Number: at.Line, Offset: b.Offset + int64(at.Start), Text: text}, at.Header, &s.reader
				if next.Field != nil {
					next.FieldStart -= at.Start
				}
				if at.Header && !yield(next, nil) || !at.Header && !g.around.add(next, matched != o.Invert) {
					return
				}
				next, matched = Record{}, false
			}
			takeValues(len(b.Data))
		}
		if s.err != nil {
			yield(Record{}, s.err)
		}
	}
}

// ReplaceRecords is like [Dict.Replace] for some fields of each record. A field that has a match is
// escaped afresh, so the record parses whatever the replacement holds, and every other byte passes
// as it is. If a cell of CSV comes to start as a spreadsheet's formula does, a ' goes before it. Of
// several JSON members with one name it treats each, since parsers differ on which counts. After
// an error, only whole records from before it have been written.
func (d *Dict) ReplaceRecords(w io.Writer, r io.Reader, f Field, o ReplaceOptions) (replaced int64, err error) {
	t, err := d.prepare(&o)
	if err != nil {
		return 0, err
	}
	s, p := d.newRecordScan(r, f, o.scanning()), d.newReplacer(&o, t)
	defer s.release()
	defer p.release()
	s.reader.Repeats = true
	s.rewriter.Reset(&s.reader)
	for b := range s.batches {
		for first, end := range s.runs {
			if first == end {
				s.replaceLong(p, first)
			} else {
				s.replaceGathered(p, first, end)
			}
		}
		if s.err == nil {
			s.err = s.rewriter.Finish(b, w)
		}
		if s.err == nil && !b.Partial {
			replaced = p.replaced
		}
	}
	return replaced, s.err
}

func (s *recordScan) replaceGathered(p *replacer, first, end int) {
	s.gather(first, end)
	for i, taken := 0, 0; taken < len(s.found) && s.err == nil; i++ {
		if s.ends[i] == taken {
			continue
		}
		p.out = p.out[:0]
		s.err, taken = p.apply(s.batch.Texts[first+i], s.found[taken:s.ends[i]]), s.ends[i]
		s.rewriter.Begin(s.batch, first+i)
		s.rewriter.End(p.out)
	}
}

// replaceLong streams a field, so that neither its matches nor its new text are held twice.
func (s *recordScan) replaceLong(p *replacer, value int) {
	var found bool
	if found, s.err = s.dict.HasMatch(s.batch.Texts[value], s.opts); !found {
		return
	}
	s.source.Reset(s.batch.Texts[value])
	s.rewriter.Begin(s.batch, value)
	replaced, err := s.dict.Replace(&s.rewriter, &s.source, p.opts)
	s.rewriter.End(nil)
	p.replaced, s.err = p.replaced+replaced, err
}
