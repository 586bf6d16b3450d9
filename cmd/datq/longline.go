package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/datdict/datdict/internal/escape"
	"github.com/datdict/datdict/loader"
)

// discard is the overflow of a grep that prints no lines.
type discard struct{}

func (discard) WriteAt(p []byte, _ int64) (int, error) { return len(p), nil }

// overflow keeps the start of a long line in a temporary file, made on first use.
type overflow struct{ file *os.File }

func (o *overflow) WriteAt(p []byte, offset int64) (n int, err error) {
	if o.file == nil {
		if o.file, err = os.CreateTemp("", "datq-line-*"); err == nil {
			_ = os.Remove(o.file.Name()) // where this works, not even a kill leaves it behind
		}
	}
	if err == nil {
		n, err = o.file.WriteAt(p, offset)
	}
	if err != nil {
		return n, fmt.Errorf("a very long line needs a temporary file: %w; set TMPDIR to a directory with room", err)
	}
	return n, nil
}

// close drops its errors: the file holds nothing of value.
func (o *overflow) close() {
	if o.file != nil {
		_ = o.file.Close()
		_ = os.Remove(o.file.Name())
	}
}

// reader gives a whole line that has overflowed.
func (o *overflow) reader(line loader.Line) io.Reader {
	return io.MultiReader(io.NewSectionReader(o.file, 0, line.Overflowed), bytes.NewReader(line.Text))
}

// printLongLine prints a line that has overflowed, or its matches.
func (g *grepper) printLongLine(line loader.Line, kept *overflow, p *linePrinter) error {
	if !g.onlyMatching {
		p.start(line.Number, line.Offset)
	}
	plain, printed := kept.reader(line), int64(0)
	if !g.opts.Invert && (g.onlyMatching || g.color) {
		for m, err := range g.dict.ScanReader(kept.reader(line), g.longest()) {
			if err == nil && g.onlyMatching {
				err = p.printMatch(line.Number, line.Offset+m.Start, m.Text())
			} else if err == nil {
				err = p.copyPlain(io.LimitReader(plain, m.Start-printed))
				_, skipErr := io.CopyN(io.Discard, plain, m.End-m.Start)
				err, printed = cmp.Or(err, skipErr, p.highlight(nil, m.Text())), m.End
			}
			if err != nil {
				return err
			}
		}
	}
	if g.onlyMatching {
		return nil
	}
	return p.copyPlain(io.MultiReader(plain, bytes.NewReader([]byte{'\n'})))
}

// copyPlain goes on with a line, by as much text as r gives.
func (p *linePrinter) copyPlain(r io.Reader) error {
	if !p.escapes {
		_, err := io.Copy(p.out, r)
		return err
	}
	w := escape.NewTextWriter(p.out)
	_, err := io.Copy(w, r)
	return cmp.Or(err, w.Close())
}
