package main

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/datdict/datdict/cmd/internal/output"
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
func (g *grepper) printLongLine(line loader.Line, showsMatches bool, kept *overflow, p *linePrinter) error {
	if !g.onlyMatching {
		p.start(line.Number, line.Offset)
	}
	// The text between the matches comes from one buffer, since there may be millions of them.
	plain, printed := bufio.NewReaderSize(kept.reader(line), output.DefaultSize), int64(0)
	if showsMatches {
		for m, err := range g.dict.ScanReader(kept.reader(line), g.longest()) {
			var before []byte
			if err == nil && g.onlyMatching {
				err = p.printMatch(line.Number, line.Offset+m.Start, m.Text())
			} else if err == nil {
				before, err = p.copyPlain(plain, m.Start-printed)
				printErr := p.highlight(before, m.Text())
				_, skipErr := plain.Discard(len(m.Text()))
				err, printed = cmp.Or(err, printErr, skipErr), m.End
			}
			if err != nil {
				return err
			}
		}
	}
	if g.onlyMatching {
		return nil
	}
	end, err := p.copyPlain(plain, line.Overflowed+int64(len(line.Text))-printed)
	if err != nil {
		return err
	}
	return p.finish(end)
}

// copyPlain goes on with a line by the next size bytes of r, except for the last of them that fit
// its buffer. It returns those, which are valid until r is read again.
func (p *linePrinter) copyPlain(r *bufio.Reader, size int64) ([]byte, error) {
	for {
		text, err := r.Peek(int(min(size, int64(r.Size()))))
		if err != nil || int64(len(text)) == size {
			_, _ = r.Discard(len(text)) // it is buffered
			return text, err
		}
		text = text[:escape.Settled(text)]
		p.out.Data, size = p.verbatim(p.out.Data, text), size-int64(len(text))
		_, _ = r.Discard(len(text))
		if err := p.out.Spill(); err != nil {
			return nil, err
		}
	}
}
