// Package record reads JSON Lines and CSV for the sake of some fields. It gives each field's text,
// unescaped, and where the field stands, so that it can be replaced while every other byte stays.
//
// The loader imports this package, so it must not import textio, which brings the encodings.
package record

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"unicode/utf8"
)

// Error is the fault of a record that cannot be read.
type Error struct {
	Line int64 // on which the record starts
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Batch is a run of records, each of which parses.
type Batch struct {
	Data    []byte
	Offset  int64    // of Data in the text
	Records []Record // those that end in this batch
	Values  []Value  // in order; a record that lacks the fields has none
	Texts   [][]byte // of the Values, unescaped
	// Partial says that a record has more values than a batch holds. The next batch has more of
	// them, in the same Data, and until the record ends the Texts of this one stay valid.
	Partial bool
}

// TextStart returns where in Data a value's text is spelled, after any opening quote.
func (b *Batch) TextStart(v Value) int {
	if v.Start < v.End && b.Data[v.Start] == '"' {
		return v.Start + 1
	}
	return v.Start
}

// Record is a line of JSON or a row of CSV.
type Record struct {
	Line       int64 // on which it starts, from 1
	Start, End int   // in Data, with its line's end
	Header     bool  // it is a title or a header, or stands before one
}

// Value is a field of one record.
type Value struct {
	Line       int64  // on which the record starts
	Start, End int    // in Data, with any quotes
	Label      *Label // under a star, nil unless the Reader has Labels
}

// Reader reads a text in batches. Set its exported fields after Reset.
type Reader struct {
	// Repeats makes Values hold every member of a JSON object that has a field's name. Otherwise
	// only the last counts, as it does for most parsers.
	Repeats bool
	// Labels gives a Label to each value, even under a star.
	Labels bool

	input
	line int64 // on which the next record starts

	batch   Batch
	taken   int    // the size of its records so far
	room    []byte // for its cells that had doubled quotes
	yield   func(*Batch, error) bool
	stopped bool

	fields  Fields
	doubts  doubts
	walker  walker
	starred bool
	row     row
	columns []column // in the order of the row, once the header has told their numbers
	settled bool     // the columns and the delimiter are known, and any header is past
	again   *Reader  // for ValuesOf
}

// column is a field of CSV.
type column struct {
	number int // from 1; 0 until the header has told it
	label  *Label
}

// Reset starts on a text, and keeps the Reader's memory. It fails if f makes no sense.
func (r *Reader) Reset(source io.Reader, f Fields) (err error) {
	*r = Reader{
		input: input{source: source, buffer: r.buffer[:0]}, line: 1, fields: f, room: r.room,
		walker: walker{texts: r.walker.texts, found: r.walker.found}, row: row{cells: r.row.cells}, batch: r.batch,
	}
	if r.batch.Offset = 0; f.Warn != nil {
		r.doubts.seen = make([]bool, len(f.JSON)+len(f.Columns))
	}
	switch {
	case !f.Named() || slices.Contains(f.JSON, "") || slices.Contains(f.Columns, ""):
		return errors.New("records need a JSON field or a CSV column")
	case f.SkipLines < 0:
		return errors.New("the number of lines to skip must not be negative")
	case f.JSON != nil && (f.Columns != nil || f.Header || f.Delimiter != ""):
		return errors.New("a JSON field takes no column, header or delimiter")
	case f.JSON != nil:
		r.walker.names, r.settled = f.JSON, true
		r.walker.root, r.starred, err = parsePaths(f.JSON, true)
		return err
	}
	for _, name := range f.Columns {
		number, err := strconv.Atoi(name)
		if err != nil {
			number, r.fields.Header = 0, true
		} else if number < 1 {
			return fmt.Errorf("there is no column %d; they are numbered from 1", number)
		}
		r.columns = append(r.columns, column{number, &Label{text: name}})
	}
	if !r.fields.Header {
		r.orderColumns()
	}
	r.settled = !r.fields.Header && f.Delimiter != ""
	return checkDelimiter(f.Delimiter)
}

// Size returns about how many bytes of memory the Reader holds.
func (r *Reader) Size() int {
	return cap(r.buffer) + cap(r.room) + cap(r.walker.texts) + 24*cap(r.row.cells)
}

// Batches yields the records that have arrived, which are valid until the next step. It reads only
// while it has none. For a record that is malformed it yields an *Error.
func (r *Reader) Batches(yield func(*Batch, error) bool) {
	r.yield, r.walker.repeats, r.walker.labels = yield, r.Repeats, r.Labels && r.starred
	for r.err == nil && !r.stopped {
		r.buffer, r.batch.Offset = r.buffer[:copy(r.buffer, r.buffer[r.taken:])], r.batch.Offset+int64(r.taken)
		if r.fill(*r.Splitter(), r.line == 1); errors.Is(r.err, errTooLong) {
			r.err = &Error{r.line, r.err}
		}
		r.takeAll()
	}
	if r.yield = nil; !r.stopped && r.err != io.EOF { //nolint:errorlint // one that wraps it is a failure
		yield(nil, r.err)
	}
}

// takeAll gives the whole records in the buffer.
func (r *Reader) takeAll() {
	r.taken, r.room, r.walker.texts = 0, r.room[:0], r.walker.texts[:0]
	r.batch.empty()
	for size := 1; size > 0 && r.taken < len(r.buffer); r.taken += size {
		var err error
		if size, err = r.take(r.buffer[r.taken:]); err != nil {
			size, r.err = 0, &Error{r.line, err}
		}
	}
	if r.doubts.seen != nil {
		r.raiseDoubts()
	}
	if r.taken > 0 {
		r.give(r.taken, false)
	}
}

// take adds the record that starts data to the batch. It returns its size, or 0 if it has not
// ended yet.
func (r *Reader) take(data []byte) (size int, err error) {
	if r.fields.JSON == nil && !r.inTitles() {
		return r.takeCSV(data)
	}
	if size = bytes.IndexByte(data, '\n') + 1; size == 0 {
		if !r.ended {
			return 0, nil
		}
		size = len(data)
	}
	if r.inTitles() {
		r.addRecord(size, 1, true)
		return size, nil
	}
	return size, r.takeJSON(data[:size])
}

func (r *Reader) inTitles() bool { return r.line <= int64(r.fields.SkipLines) }

// give yields the batch, whose data ends at an offset of the buffer.
func (r *Reader) give(end int, partial bool) {
	b := &r.batch
	b.Data, b.Partial = r.buffer[:end], partial
	// One check of all the data is cheaper, except in a record that comes in parts.
	if r.fields.JSON != nil && (partial || !utf8.Valid(b.Data)) {
		for i, text := range b.Texts {
			b.Texts[i] = toUnicode(text)
		}
	}
	r.stopped = r.stopped || !r.yield(b, nil)
	b.empty()
}

func (b *Batch) empty() { b.Records, b.Values, b.Texts = b.Records[:0], b.Values[:0], b.Texts[:0] }

// addValue notes a field of the record that is being taken. Its offsets count from that record.
func (r *Reader) addValue(start, end int, text []byte, label *Label) {
	b := &r.batch
	b.Values = append(b.Values, Value{r.line, r.taken + start, r.taken + end, label})
	b.Texts = append(b.Texts, text[:len(text):len(text)])
}

func (r *Reader) addRecord(size, lines int, header bool) {
	r.batch.Records = append(r.batch.Records, Record{r.line, r.taken, r.taken + size, header})
	r.line += int64(lines)
}

// ValuesOf reads once more a record that started on a line, and was no header. It yields where
// each field's text is spelled, and that text.
func (r *Reader) ValuesOf(record []byte, line int64) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		if r.again == nil {
			r.again = &Reader{walker: walker{root: r.walker.root, names: r.walker.names}, settled: true}
		}
		a := r.again
		a.buffer, a.ended, a.stopped, a.line, a.columns = slices.Clip(record), true, false, line, r.columns
		a.fields = Fields{JSON: r.fields.JSON, Delimiter: cmp.Or(r.fields.Delimiter, ",")}
		a.yield = func(b *Batch, _ error) bool {
			for i, v := range b.Values {
				if !yield(b.TextStart(v), b.Texts[i]) {
					return false
				}
			}
			return true
		}
		a.takeAll()
	}
}

// Rest returns the Fields by which to read the text after the last batch, without its start, and
// what each of its columns was called. It reports false if the records so far have not settled that.
func (r *Reader) Rest() (rest Fields, called map[string]string, ok bool) {
	rest, called = Fields{JSON: r.fields.JSON, Delimiter: r.fields.Delimiter}, map[string]string{}
	for _, c := range r.columns {
		rest.Columns, called[strconv.Itoa(c.number)] = append(rest.Columns, strconv.Itoa(c.number)), c.label.text
	}
	return rest, called, r.settled && !r.inTitles()
}

// Splitter returns a Splitter for the text after the last batch.
func (r *Reader) Splitter() *Splitter {
	if r.fields.JSON != nil || r.inTitles() {
		return &Splitter{}
	}
	return &Splitter{delimiters: cmp.Or(r.fields.Delimiter, delimiters)}
}
