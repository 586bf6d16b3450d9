// Package record reads JSON Lines and CSV for the sake of one field. It gives the field's text,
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
	"strconv"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/escape"
)

// Field names a field. It is loader.Field, where its parts are explained.
type Field struct {
	JSON      string
	Column    string
	Header    bool
	Delimiter string
}

// Error is the fault of a record that cannot be read.
type Error struct {
	Line int64 // on which the record starts
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Batch is a run of whole records.
type Batch struct {
	Data    []byte
	Offset  int64 // of Data in the text
	Records []Record
	Values  []Value  // in order; a record that lacks the field has none
	Texts   [][]byte // of the Values, unescaped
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
	Header     bool  // it is a header, or stands before one
}

// Value is the field of one record.
type Value struct {
	Record     int // an index of Records
	Start, End int // in Data, with any quotes
}

// readSize trades system calls against room in the second-level cache.
const readSize = 64 << 10

// maxRecord keeps a quote that never closes from taking all memory. Tests lower it.
var maxRecord = 256 << 20

// Reader reads a text in batches.
type Reader struct {
	// Repeats makes Values hold every member of a JSON object that has the name. Otherwise only
	// the last counts, as it does for most parsers.
	Repeats bool

	source io.Reader
	buffer []byte // the batch's Data, and what has been read after it
	ended  bool   // nothing follows buffer
	err    error  // waits until the records before it have been given
	line   int64  // on which the next record starts

	batch Batch
	taken int    // the size of its records so far
	room  []byte // for its cells that had doubled quotes

	field   Field
	finder  Finder
	row     row
	column  int  // from 1; 0 until the header has told it
	settled bool // the column and the delimiter are known, and any header is past
}

// Reset starts on a text, and keeps the Reader's memory. It fails if f makes no sense.
func (r *Reader) Reset(source io.Reader, f Field) (err error) {
	*r = Reader{source: source, line: 1, field: f, buffer: r.buffer[:0], room: r.room, finder: Finder{texts: r.finder.texts}, row: r.row, batch: r.batch}
	r.batch.Offset = 0
	switch {
	case f.JSON != "" && f != Field{JSON: f.JSON}:
		return errors.New("a JSON field takes no column, header or delimiter")
	case f.JSON != "":
		r.finder.Name, r.settled = f.JSON, true
		r.finder.path, err = parsePath(f.JSON)
		return err
	case f.Column == "":
		return errors.New("records need a JSON field or a CSV column")
	}
	if r.column, err = strconv.Atoi(f.Column); err != nil {
		r.column, r.field.Header = 0, true
	} else if r.column < 1 {
		return fmt.Errorf("there is no column %d; they are numbered from 1", r.column)
	}
	r.settled = !r.field.Header && f.Delimiter != ""
	return checkDelimiter(f.Delimiter)
}

// Size returns about how many bytes of memory the Reader holds.
func (r *Reader) Size() int {
	return cap(r.buffer) + cap(r.room) + cap(r.finder.texts) + 24*cap(r.row.cells)
}

// Next returns the records that have arrived, which are valid until the next call. It reads only
// while it has none. After the last it returns io.EOF, and for one that is malformed an *Error.
func (r *Reader) Next() (*Batch, error) {
	b := &r.batch
	r.buffer = r.buffer[:copy(r.buffer, r.buffer[r.taken:])]
	*b = Batch{Offset: b.Offset + int64(r.taken), Records: b.Records[:0], Values: b.Values[:0], Texts: b.Texts[:0]}
	r.taken, r.room, r.finder.texts = 0, r.room[:0], r.finder.texts[:0]
	for r.taken == 0 {
		if r.err != nil {
			return nil, r.err
		}
		r.fill()
		for size := 1; size > 0 && r.taken < len(r.buffer); r.taken += size {
			var err error
			if r.field.JSON != "" {
				size, err = r.takeJSON(r.buffer[r.taken:])
			} else {
				size, err = r.takeCSV(r.buffer[r.taken:])
			}
			if err != nil {
				r.err = &Error{r.line, err}
			}
		}
	}
	if b.Data = r.buffer[:r.taken]; r.field.JSON != "" && !utf8.Valid(b.Data) { // at once, which is cheaper
		for i, text := range b.Texts {
			b.Texts[i] = toUnicode(text)
		}
	}
	return b, nil
}

// fill reads until the record that has begun is whole, so that a long one is not parsed over and over.
func (r *Reader) fill() {
	splitter, seen := r.Splitter(), 0
	for idle := 0; r.err == nil; {
		held := len(r.buffer)
		if held >= maxRecord {
			r.err = &Error{r.line, fmt.Errorf("the record is longer than the limit of %d MiB; a quote or a line's end may be missing", maxRecord>>20)}
			return
		}
		if cap(r.buffer)-held < readSize/2 {
			r.buffer = append(make([]byte, 0, 2*held+readSize), r.buffer...)
		}
		var n int
		n, r.err = r.source.Read(r.buffer[held:min(cap(r.buffer), held+readSize, maxRecord)])
		r.buffer, r.ended = r.buffer[:held+n], r.err == io.EOF //nolint:errorlint // one that wraps it is a failure
		if idle++; n > 0 {
			idle = 0
		} else if idle == 100 { // as package bufio does
			r.err = cmp.Or(r.err, io.ErrNoProgress)
		}
		if r.line == 1 && seen < len(mark) && markSize(r.buffer) > 0 {
			splitter, seen = r.Splitter(), len(mark)
		}
		if splitter.End(r.buffer[seen:], 0) >= 0 {
			return
		}
		seen = len(r.buffer)
	}
}

// addValue notes the field of the record that is being taken. Its offsets count from that record.
func (r *Reader) addValue(start, end int, text []byte) {
	b := &r.batch
	b.Values = append(b.Values, Value{len(b.Records), r.taken + start, r.taken + end})
	b.Texts = append(b.Texts, text[:len(text):len(text)])
}

func (r *Reader) addRecord(size, lines int, header bool) {
	r.batch.Records = append(r.batch.Records, Record{r.line, r.taken, r.taken + size, header})
	r.line += int64(lines)
}

// Rest returns the Field by which to read the text after the last batch, without its start. It
// reports false if the records so far have not settled that.
func (r *Reader) Rest() (Field, bool) {
	f := r.field
	if f.JSON == "" {
		f.Column = strconv.Itoa(r.column)
	}
	return f, r.settled
}

// Splitter returns a Splitter for the text after the last batch.
func (r *Reader) Splitter() *Splitter {
	if r.field.JSON != "" {
		return &Splitter{}
	}
	return &Splitter{delimiters: cmp.Or(r.field.Delimiter, delimiters)}
}

// AppendValue appends text, escaped to take the place of a value of the last batch.
func (r *Reader) AppendValue(dst []byte, v Value, text []byte) []byte {
	if r.field.JSON != "" {
		dst, _ = escape.JSON(dst, text) // it only reports a U+FFFD
		return dst
	}
	return appendCell(dst, text, r.batch.TextStart(v) > v.Start, r.field.Delimiter)
}

// Spelled returns how many bytes of written spell text. Both start at the same place in a value,
// which is quoted unless it is a bare cell of CSV.
func (f Field) Spelled(written, text []byte, quoted bool) (size int) {
	switch {
	case !quoted:
		return len(text)
	case f.JSON == "":
		return len(text) + bytes.Count(text, []byte{'"'})
	}
	for _, c := range text {
		if utf8.RuneStart(c) {
			size += charSize(written[size:])
		}
	}
	return size
}

const mark = "\uFEFF"

// markSize returns the size of the byte-order mark that starts b, if one does.
func markSize(b []byte) int {
	if len(b) >= len(mark) && string(b[:len(mark)]) == mark {
		return len(mark)
	}
	return 0
}
