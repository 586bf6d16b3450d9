package record

import (
	"bytes"
	"io"
	"strings"

	"github.com/datdict/datdict/internal/escape"
	"github.com/datdict/datdict/internal/text/chars"
)

// Rewriter copies a Reader's batches with some values changed. It holds each record until that has
// ended, so that no error leaves half of one.
type Rewriter struct {
	reader *Reader
	full   [][]byte // the output so far: whole blocks, and then out
	out    []byte
	copied int // of the batch's Data

	// Of the value that is being changed:
	quoted, begun bool
	first         byte   // of its old text
	pending       []byte // new text that is yet to be escaped
	escaped       []byte
}

// Reset starts on a Reader's text, and keeps the Rewriter's memory unless that is much.
func (w *Rewriter) Reset(r *Reader) {
	if cap(w.out)+cap(w.pending)+cap(w.escaped) >= blockSize {
		*w = Rewriter{}
	}
	*w = Rewriter{reader: r, out: w.out[:0], pending: w.pending[:0], escaped: w.escaped}
}

// Begin starts to change the value with an index. Its new text is what Write and then End are given.
func (w *Rewriter) Begin(b *Batch, index int) {
	v := b.Values[index]
	w.put(b.Data[w.copied:v.Start])
	w.copied, w.quoted, w.begun, w.first = v.End, b.TextStart(v) > v.Start, false, at(b.Texts[index], 0)
}

// Write takes more of a value's new text. It never fails.
func (w *Rewriter) Write(text []byte) (int, error) {
	if w.pending = append(w.pending, text...); len(w.pending) >= readSize {
		n := chars.Finished(w.pending)
		w.escape(w.pending[:n], false)
		w.pending = w.pending[:copy(w.pending, w.pending[n:])]
	}
	return len(text), nil
}

// End takes the rest of a value's new text.
func (w *Rewriter) End(text []byte) {
	if len(w.pending) > 0 {
		text = append(w.pending, text...)
		w.pending = text[:0]
	}
	w.escape(text, true)
}

// formulaStarts are what makes a spreadsheet run a cell.
const formulaStarts = "=+-@\t\r"

func (w *Rewriter) escape(text []byte, last bool) {
	out, f := w.escaped[:0], &w.reader.fields
	if f.JSON != nil {
		out, _ = escape.JSON(out, text) // it only reports a U+FFFD
	} else {
		if out = append(out, '"'); !w.begun && len(text) > 0 && text[0] != w.first && strings.IndexByte(formulaStarts, text[0]) >= 0 {
			out = append(out, '\'')
		}
		for part := range bytes.SplitAfterSeq(text, []byte{'"'}) {
			out = append(append(out, part...), '"') // which doubles the part's quote, or ends the cell
		}
	}
	w.escaped = out
	bare := !w.quoted && !w.begun && last && !needsQuotes(text, f.Delimiter)
	if w.begun || bare {
		out = out[1:]
	}
	if !last || bare {
		out = out[:len(out)-1]
	}
	w.put(out)
	w.begun = true
}

// needsQuotes reports whether any reader could take a bare cell for something else: an empty cell
// alone on its line is no row, spaces or a byte-order mark at the start may be dropped, and another
// delimiter may be detected.
func needsQuotes(text []byte, delimiter string) bool {
	return len(text) == 0 || text[0] == ' ' || markSize(text) > 0 || bytes.ContainsAny(text, "\"\r\n"+delimiters) || bytes.IndexByte(text, delimiter[0]) >= 0
}

func (w *Rewriter) put(p []byte) {
	if len(w.out)+len(p) > 2*readSize && cap(w.out) < blockSize { // more than a batch of short records has
		w.out = append(w.reader.spare.get(), w.out...)
	}
	for len(w.out)+len(p) > blockSize {
		n := blockSize - len(w.out)
		w.full, w.out, p = append(w.full, append(w.out, p[:n]...)), w.reader.spare.get(), p[n:]
	}
	w.out = append(w.out, p...)
}

// Finish ends a batch, and writes it unless it is partial.
func (w *Rewriter) Finish(b *Batch, to io.Writer) error {
	if b.Partial {
		return nil
	}
	w.put(b.Data[w.copied:])
	for _, block := range w.full {
		if _, err := to.Write(block); err != nil {
			return err
		}
	}
	_, err := to.Write(w.out)
	w.reader.spare.put(w.full)
	w.full, w.out, w.copied = nil, w.out[:0], 0
	return err
}
