// Package rows turns a list's text into the rows that a format sees. It takes care of
// encodings, line ends, comments, and the lines before and after the rows.
package rows

import (
	"bufio"
	"errors"
	"fmt"
	"strings"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// The start of a list, by which its layout is judged, ends at the first of these.
const (
	startLines = 64
	StartBytes = 64 << 10
)

// batchLines are read at a time, which stay in the processor's first cache.
const batchLines = 256

// Row is a line of a list.
type Row struct {
	Text    string
	Number  int64
	End     byte // see textio.Lines.End
	unsound bool // it does not decode, or holds a NUL
}

// Sound reports whether the line decoded, and holds no NUL. If not, [Reader.Check] has the error.
func (l Row) Sound() bool { return !l.unsound }

// Options say which lines are no rows.
type Options struct {
	SkipLines              int
	Header, Footer, NoTrim bool
	Comments               []string // prefixes of lines to pass over
	Marks                  string   // bytes that start a comment, after any indentation
	Remarks                string   // bytes after which a row need not decode
	OneOfMany              bool     // other lists have the same encoding
}

// Reader gives the rows of one list.
type Reader struct {
	Options
	Cut func(text string) string // if set, drops a comment from the end of a row
	Tap func(lines []Row)        // if set, is shown the lines as they are read

	log     *report.Log
	text    *textio.Reader
	lines   *textio.Lines // nil in a replay
	stream  *bufio.Reader // see Stream
	batch   []Row
	ahead   []Row // read, and not yet handed over
	nonRows int64 // lines so far that start no row
	garbled []byte
}

// NewReader returns a reader of a text.
func NewReader(text *textio.Reader, log *report.Log) *Reader {
	return &Reader{log: log, text: text, lines: textio.NewLines(text), batch: make([]Row, batchLines)}
}

// Replay returns a reader of some lines of the same list, and of a text in place of its stream.
func (r *Reader) Replay(lines []Row, stream string, log *report.Log) *Reader {
	return &Reader{log: log, text: r.text, ahead: lines, stream: bufio.NewReader(strings.NewReader(stream))}
}

// CutLongLines has a line that is past the limit come as several rows of one number.
func (r *Reader) CutLongLines() { r.lines.CutLong = true }

// Stream returns the text uncut, for a format whose rows are not lines.
func (r *Reader) Stream() *bufio.Reader {
	if r.stream == nil {
		r.stream = bufio.NewReaderSize(r.text, StartBytes)
	}
	return r.stream
}

// fill reads more lines, but waits for only one. It reports whether there were any.
func (r *Reader) fill() bool {
	if len(r.ahead) == 0 {
		r.ahead = r.batch[:0]
	}
	ahead, held := r.ahead, len(r.ahead)
	for more := r.lines != nil; more; more = len(ahead) < batchLines && r.lines.Buffered() {
		if text, ok := r.lines.Next(); ok {
			ahead = append(ahead, Row{text, r.lines.Number(), r.lines.End(), !r.lines.Sound()})
		}
	}
	if r.ahead = ahead; r.Tap != nil {
		r.Tap(ahead[held:])
	}
	return len(ahead) > held
}

// Ahead returns the lines that have been read but not handed over, until the next call of a method.
func (r *Reader) Ahead() []Row { return r.ahead }

// Start is like Ahead for a fixed number of lines, by which to judge a list's layout.
func (r *Reader) Start() []Row {
	n := 0
	for size := 0; n < startLines && size < StartBytes && (n < len(r.ahead) || r.fill()); n++ {
		size += len(r.ahead[n].Text)
	}
	return r.ahead[:n]
}

// First returns the rows of the start.
func (r *Reader) First() []Row { return r.Among(r.Start()) }

// Among returns the lines that are neither blank nor comments.
func (r *Reader) Among(lines []Row) (rows []Row) {
	for _, l := range lines {
		if r.IsRow(l.Text) {
			rows = append(rows, l)
		}
	}
	return rows
}

// IsRow reports whether a line is no comment, and has more than empty cells.
func (r *Reader) IsRow(text string) bool { return !r.ignores(text) && !isBlank(text) }

func isBlank(text string) bool { return strings.Trim(text, " \t,;") == "" }

// ignores reports whether a line is empty, a comment, or DOS's end-of-file mark.
func (r *Reader) ignores(text string) bool {
	return text == "" || r.isComment(text) || text == "\x1a" && !r.Binary()
}

func (r *Reader) isComment(text string) bool {
	bare := strings.TrimLeft(text, " \t")
	for _, prefix := range r.Comments {
		if prefix != "" && (strings.HasPrefix(text, prefix) || !r.NoTrim && strings.HasPrefix(bare, prefix)) {
			return true
		}
	}
	return bare != "" && strings.IndexByte(r.Marks, bare[0]) >= 0
}

// passComment counts a comment, which may be a row that a spreadsheet has spoiled.
func (r *Reader) passComment(l Row) {
	r.nonRows++
	if text := cell.Trim(l.Text); cell.IsSpreadsheetError(text) {
		r.log.Warnf(l.Number, "%s starts with a spreadsheet's error value, and was passed over as a comment; mend the cell, or remove the row", cell.Quote(text))
	}
}

// SkipPreamble drops all that comes before the first row. It offers each line to claim,
// which reports whether the line declares something.
func (r *Reader) SkipPreamble(claim func(text string) bool) {
	for ; len(r.ahead) > 0 || r.fill(); r.ahead = r.ahead[1:] {
		switch l := r.ahead[0]; {
		case claim(l.Text):
			r.nonRows = l.Number
		case l.Number <= int64(r.SkipLines):
			r.nonRows++
		case r.isComment(l.Text):
			r.passComment(l)
		case !r.ignores(l.Text) && (r.NoTrim || cell.Trim(l.Text) != ""):
			return
		}
	}
}

// Continue returns the next line, whatever it holds, as a part of the current row.
func (r *Reader) Continue() (l Row, ok bool) {
	if ok = len(r.ahead) > 0 || r.fill(); ok {
		l, r.ahead, r.nonRows = r.ahead[0], r.ahead[1:], r.nonRows+1
	}
	return l, ok
}

// Uncount takes some of the rows so far out of the numbering of those to come.
func (r *Reader) Uncount(rows int64) { r.nonRows += rows }

// Each calls row with the text of every row after any header. It serves a format whose
// rows are single lines, and whose header names nothing.
func (r *Reader) Each(row func(text string) error) error {
	if r.Header {
		l, _ := r.Continue()
		r.nonRows = l.Number
	}
	return r.EachLine(func(l Row) error {
		if l.unsound {
			return r.Check(l)
		}
		return row(l.Text)
	})
}

// EachLine calls row with the first line of every row, the header too, unchecked.
func (r *Reader) EachLine(row func(Row) error) error {
	hasComments := len(r.Comments) > 0 || r.Marks != ""
	for len(r.ahead) > 0 || r.fill() {
		l := r.ahead[0]
		if r.ahead = r.ahead[1:]; (len(l.Text) <= 1 || hasComments) && r.ignores(l.Text) {
			if r.isComment(l.Text) {
				r.passComment(l)
			}
			continue
		}
		if r.Footer && r.atEnd() && !isBlank(l.Text) {
			continue
		}
		if r.log.Line, r.log.Row = l.Number, l.Number-1-r.nonRows; l.End == 0 && r.text.SeemsAppended(l.Text) {
			r.log.Warnf(l.Number, "the row looks like UTF-8 that was appended to this UTF-16 file, and is garbled; give the parts as separate inputs")
		}
		if r.Cut != nil {
			l.Text = r.Cut(l.Text)
		}
		if l.unsound {
			l = r.withoutRemark(l)
		}
		if err := row(l); err != nil {
			if err := r.log.Reject(err); err != nil {
				return err
			}
		}
	}
	if r.lines != nil && r.lines.Joined() > 0 && r.Err() == nil {
		r.log.Warnf(r.lines.Joined(), "a byte-order mark inside the line was read as the start of another file, and so of a new row")
	}
	return r.Err()
}

// atEnd reports whether only blank lines and comments are left.
func (r *Reader) atEnd() bool {
	for i, held := 0, 0; i < len(r.ahead) || r.fill(); i++ {
		if held += len(r.ahead[i].Text) + 1; held >= StartBytes || r.IsRow(r.ahead[i].Text) {
			return false
		}
	}
	return true
}

// Err returns the error that ended the lines, if any.
func (r *Reader) Err() error {
	switch {
	case r.lines == nil || r.lines.Err() == nil:
		return nil
	case errors.Is(r.lines.Err(), textio.ErrLongLine):
		return fmt.Errorf("%s: line %d: %w", r.log.Name, r.lines.Number(), r.lines.Err())
	}
	return report.FileError(r.log.Name, r.lines.Err())
}

// Share returns the fraction of rows whose text fits.
func Share(rows []Row, fits func(text string) bool) float64 {
	n := 0
	for _, l := range rows {
		if fits(l.Text) {
			n++
		}
	}
	return float64(n) / float64(max(1, len(rows)))
}

// Join returns the text of some rows.
func Join(rows []Row) string {
	var text strings.Builder
	for _, l := range rows {
		text.WriteString(l.Text + "\n")
	}
	return text.String()
}
