package record

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const quoteCure = "double each quote inside a quoted cell, or check --delimiter"

// errBareCR keeps the rows of an old Mac file from passing for one, of which one cell is searched.
var errBareCR = errors.New("a carriage return stands alone outside quotes; end the lines with LF or CRLF")

// cell is where a cell stands in a row. A quoted one includes its quotes, but no padding.
type cell struct {
	start, end int
	doubled    bool // it holds a quote
}

func (c cell) text(row []byte, room *[]byte) []byte {
	text := row[c.start:c.end]
	if at(text, 0) != '"' {
		return text
	}
	if text = text[1 : len(text)-1]; !c.doubled {
		return text
	}
	start := len(*room)
	*room = slices.Grow(*room, len(text))
	for i := bytes.IndexByte(text, '"'); i >= 0; i = bytes.IndexByte(text, '"') {
		*room, text = append(*room, text[:i+1]...), text[i+2:]
	}
	*room = append(*room, text...)
	return (*room)[start:]
}

// row is a record of CSV, split into cells.
type row struct {
	cells []cell // those that were wanted
	width int    // of all cells
	size  int    // with the line's end; 0 if the row has not ended yet
	lines int
}

// split reads the row that starts data, from an offset on. A quote is special only at the start
// of a cell, where spaces may stand before it. Unlike encoding/csv, this tells where a cell stands,
// so that all other bytes can be kept. ended says that nothing follows data. If no columns are
// wanted, it keeps the first maxNames.
func (w *row) split(data []byte, i int, delimiter byte, wanted []column, ended bool) error {
	w.cells, w.width, w.size, w.lines = w.cells[:0], 0, 0, 1
	lineEnd := indexFrom(data, i, '\n')
	mayHoldCR := indexFrom(data[:lineEnd], i, '\r') < lineEnd-1
	for ; lineEnd < len(data) || ended; i++ {
		c := cell{start: i}
		if i = skipPadding(data, i, delimiter); at(data, i) != '"' {
			i = indexFrom(data[:lineEnd], i, delimiter)
			for c.end = i; i == lineEnd && c.end > c.start && data[c.end-1] == '\r'; {
				c.end--
			}
			if mayHoldCR && bytes.IndexByte(data[c.start:c.end], '\r') >= 0 {
				return errBareCR
			}
		} else {
			c.start = i
			for i = indexFrom(data, i+1, '"'); at(data, i+1) == '"'; i = indexFrom(data, i+2, '"') {
				c.doubled = true
			}
			if i == len(data) && ended {
				return errors.New("a quote opens in this row and never closes; " + quoteCure)
			}
			if c.end = i + 1; i > lineEnd {
				w.lines, mayHoldCR = w.lines+bytes.Count(data[lineEnd:i], []byte{'\n'}), true
				if lineEnd = indexFrom(data, i, '\n'); lineEnd == len(data) && !ended {
					break
				}
			}
			for i = skipPadding(data, c.end, delimiter); at(data, i) == '\r'; {
				i++
			}
			if i < lineEnd && data[i-1] == '\r' {
				return errBareCR
			}
			if i < lineEnd && data[i] != delimiter {
				return errors.New("text follows a closing quote in this row; " + quoteCure)
			}
		}
		if w.width++; len(w.cells) < len(wanted) && wanted[len(w.cells)].number == w.width || wanted == nil && w.width <= maxNames {
			w.cells = append(w.cells, c)
		}
		if i == lineEnd {
			w.size = min(lineEnd+1, len(data))
			break
		}
	}
	return nil
}

// indexFrom returns the offset of the first c at or after from, or the length of b.
func indexFrom(b []byte, from int, c byte) int {
	if i := bytes.IndexByte(b[from:], c); i >= 0 {
		return from + i
	}
	return len(b)
}

func skipPadding(b []byte, i int, delimiter byte) int {
	for at(b, i) == ' ' && delimiter != ' ' {
		i++
	}
	return i
}

// takeCSV adds the row that starts data to the batch. It returns its size, or 0 if it has not
// ended yet.
func (r *Reader) takeCSV(data []byte) (size int, err error) {
	start := 0
	if r.line == 1 {
		start = markSize(data)
	}
	if !r.settled {
		return r.takeHead(data, start)
	}
	return r.takeRow(data, start, r.fields.Delimiter)
}

// takeRow is takeCSV for a row that is no header.
func (r *Reader) takeRow(data []byte, start int, delimiter string) (size int, err error) {
	if err := r.row.split(data, start, delimiter[0], r.columns, r.ended); err != nil || r.row.size == 0 {
		return 0, err
	}
	for i, c := range r.row.cells {
		r.addValue(c.start, c.end, c.text(data, &r.room), r.columns[i].label)
	}
	r.watchRow(data, false)
	r.addRecord(r.row.size, r.row.lines, false)
	return r.row.size, nil
}

// Splitter finds where records end without parsing them, so that a text can be cut into pieces.
type Splitter struct {
	delimiters string // empty for JSON Lines, where every newline ends a record
	quoted     bool
	inCell     bool // a quote here would be an ordinary character
}

// End takes the next bytes of a text, which starts with a record. It returns the offset after the
// first newline at or after from that ends a record, and then must be given the bytes after that
// next. If there is none it returns -1.
func (s *Splitter) End(p []byte, from int) int {
	for i := 0; i < len(p); i++ {
		quote := len(p)
		if s.delimiters != "" {
			quote = indexFrom(p, i, '"')
		}
		if s.quoted {
			s.quoted, i = quote == len(p), quote // the second quote of a pair opens the cell again
			continue
		}
		if from < quote {
			if end := indexFrom(p[:quote], max(i, from), '\n'); end < quote {
				s.inCell = false
				return end + 1
			}
		}
		for j := quote - 1; j >= i; j-- {
			if p[j] != ' ' || s.delimiters == " " {
				s.inCell = p[j] != '\n' && strings.IndexByte(s.delimiters, p[j]) < 0
				break
			}
		}
		s.quoted, i = quote < len(p) && !s.inCell, quote
	}
	return -1
}

func checkDelimiter(delimiter string) error {
	if len(delimiter) > 1 || strings.ContainsAny(delimiter, "\"\r\n\x00\uFFFD") {
		return fmt.Errorf("the delimiter must be one ASCII character, and no quote or line end, not %q", delimiter)
	}
	return nil
}
