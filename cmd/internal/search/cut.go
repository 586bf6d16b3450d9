package search

import (
	"bytes"
	"io"
	"math"

	"github.com/datdict/datdict/internal/textio/record"
	"github.com/datdict/datdict/loader"
)

// cutter finds the places at which a file of about size bytes may be cut into pieces.
type cutter struct {
	file   io.ReaderAt
	size   int64
	window []byte
	rest   loader.Field // how to read the records of any piece but the first

	// In CSV a newline may stand inside quotes, so all bytes before a cut have to be looked at.
	rows *record.Splitter // nil for other texts
	seen int64            // the offset that rows has come to
}

// newCutter reports false if the start of the file does not tell how to read its records.
func newCutter(file io.ReaderAt, size int64, field loader.Field) (*cutter, bool) {
	c := &cutter{file: file, size: size, rest: field}
	if field.Column == "" {
		c.window = make([]byte, 2<<10)
		return c, true
	}
	var head record.Reader
	if head.Reset(io.NewSectionReader(file, 0, size), record.Field(field)) != nil {
		return nil, false
	}
	batch, err := head.Next()
	rest, settled := head.Rest()
	if err != nil || !settled {
		return nil, false
	}
	c.rest, c.rows, c.seen, c.window = loader.Field(rest), head.Splitter(), int64(len(batch.Data)), make([]byte, len(block{}))
	return c, true
}

// cut returns an offset at or after from where a line or a row starts, or math.MaxInt64 if it finds
// none. Calls must come in the order of the file. It ignores errors, which the piece's own read will meet.
func (c *cutter) cut(from int64) int64 {
	if c.rows != nil {
		return c.cutRows(from)
	}
	// Where lines are long it looks at ever wider gaps, since the piece will be read in any case.
	for gap := int64(len(c.window)); from < c.size; from, gap = from+gap, gap+gap/8 {
		n, _ := c.file.ReadAt(c.window, from)
		for i := 0; i < n; {
			length := bytes.IndexByte(c.window[i:n], '\n')
			if length < 0 {
				break
			}
			if i += length + 1; mayStartPiece(c.window[i:n]) {
				return from + int64(i)
			}
		}
	}
	return math.MaxInt64
}

func (c *cutter) cutRows(from int64) int64 {
	for c.seen < c.size {
		n, _ := c.file.ReadAt(c.window, c.seen)
		if n == 0 {
			break
		}
		end := c.rows.End(c.window[:n], int(min(max(from-c.seen, 0), int64(n))))
		if end < 0 {
			c.seen += int64(n)
		} else if c.seen += int64(end); mayStartPiece(c.window[end:n]) {
			return c.seen
		}
	}
	return math.MaxInt64
}

// mayStartPiece reports whether some bytes show that they do not start with U+FEFF, which would
// pass for a byte-order mark.
func mayStartPiece(next []byte) bool {
	return !bytes.HasPrefix([]byte("\uFEFF"), next[:min(3, len(next))])
}
