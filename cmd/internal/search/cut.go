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
	// How to read the records of any piece but the first.
	rest   loader.Field
	called map[string]string

	// In CSV a newline may stand inside quotes, so all bytes before a cut have to be looked at.
	rows *record.Splitter // nil for other texts
	seen int64            // the offset that rows has come to; no cut comes before it
}

const (
	// maxHead is how much of a file may be read to learn its columns and pass its titles.
	maxHead = 1 << 20
	// leastFirst is the shortest first piece of records. The warnings about fields judge by that piece.
	leastFirst = 16 << 10
)

// newCutter reports false if the start of the file does not tell how to read its records.
func newCutter(file io.ReaderAt, size int64, fields record.Fields) (*cutter, bool) {
	c := &cutter{file: file, size: size, rest: asField(fields), window: make([]byte, 2<<10)}
	if fields.Columns == nil && fields.SkipLines == 0 {
		if fields.Named() {
			c.seen = leastFirst
		}
		return c, true
	}
	var head record.Reader
	if head.Reset(io.NewSectionReader(file, 0, min(size, maxHead)), fields) != nil {
		return nil, false
	}
	for batch, err := range head.Batches {
		if err != nil || batch.Offset+int64(len(batch.Data)) == maxHead { // which may have cut a record
			break
		}
		if rest, called, settled := head.Rest(); settled {
			if c.rest, c.called, c.seen = asField(rest), called, batch.Offset+int64(len(batch.Data)); fields.Columns != nil {
				c.rows, c.window = head.Splitter(), make([]byte, len(block{}))
			}
			return c, true
		}
	}
	return nil, false
}

// asField says the same to the loader.
func asField(f record.Fields) loader.Field {
	switch {
	case f.JSON != nil:
		return loader.Field{JSON: f.JSON[0], SkipLines: f.SkipLines}.And(f.JSON[1:]...)
	case f.Columns != nil:
		return loader.Field{Column: f.Columns[0], Header: f.Header, Delimiter: f.Delimiter, SkipLines: f.SkipLines}.And(f.Columns[1:]...)
	}
	return loader.Field{}
}

// firstField returns how to read the piece that starts a text.
func (t *task) firstField() loader.Field {
	if !t.opts.Fields.Named() {
		return loader.Field{}
	}
	return asField(t.opts.Fields).OnWarning(t.doubt)
}

// cut returns an offset at or after from where a line or a row starts, or math.MaxInt64 if it finds
// none. Calls must come in the order of the file. It ignores errors, which the piece's own read will meet.
func (c *cutter) cut(from int64) int64 {
	if c.rows != nil {
		return c.cutRows(from)
	}
	from = max(from, c.seen)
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
