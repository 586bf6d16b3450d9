// Package output gathers results into large writes. Callers append straight to
// a byte slice, because a scan may print tens of millions of lines and a call
// to a bufio.Writer for each field costs more than finding the match.
package output

import "io"

// DefaultSize fills a pipe in one write, and stays in the processor's cache.
const DefaultSize = 64 << 10

// Buffer holds output until there is enough to write. After a write fails, it
// drops all further output and keeps returning that error.
type Buffer struct {
	// Data is the output not yet written. Append a record, then call Spill.
	Data []byte

	w    io.Writer
	size int
	err  error
}

// NewBuffer returns a Buffer that writes to w in lots of DefaultSize.
func NewBuffer(w io.Writer) *Buffer { return &Buffer{w: w, size: DefaultSize} }

// Reset empties b and makes it write to w in lots of size bytes.
func (b *Buffer) Reset(w io.Writer, size int) {
	*b = Buffer{Data: b.Data[:0], w: w, size: size}
	if cap(b.Data) < size { // at once: growing by steps would touch several times as much
		b.Data = make([]byte, 0, size+DefaultSize)
	}
}

// Spill writes the buffer out if it is full.
func (b *Buffer) Spill() error {
	if len(b.Data) < b.size {
		return nil
	}
	return b.Flush()
}

// Flush writes the buffer out.
func (b *Buffer) Flush() error {
	if b.err == nil && len(b.Data) > 0 {
		_, b.err = b.w.Write(b.Data)
	}
	b.Data = b.Data[:0]
	return b.err
}

// Write appends p and spills.
func (b *Buffer) Write(p []byte) (int, error) {
	b.Data = append(b.Data, p...)
	if err := b.Spill(); err != nil {
		return 0, err
	}
	return len(p), nil
}

// BeforeRead returns a reader of r that calls flush before every read, so that
// no result waits for input that may be slow to come. An error from flush
// fails the read.
func BeforeRead(r io.Reader, flush func() error) io.Reader { return flushingReader{r, flush} }

type flushingReader struct {
	r     io.Reader
	flush func() error
}

func (f flushingReader) Read(p []byte) (int, error) {
	if err := f.flush(); err != nil {
		return 0, err
	}
	return f.r.Read(p)
}
