package loader

import (
	"bytes"
	"io"
	"strings"
	"sync"

	"github.com/datdict/datdict/internal/scan"
)

// readSize trades system calls against room in the second-level cache.
const readSize = 64 << 10

// stream reads a text, and holds the part that is at hand.
type stream struct {
	text scan.Text

	reader  io.Reader
	buffer  []byte // text is a prefix of it
	readErr error  // waits until the bytes that came with it are scanned

	counted  int64 // an offset in text
	newlines int64 // before counted
}

func (s *stream) forgetText() {
	if s.text = (scan.Text{}); s.reader == nil {
		return
	}
	if *s = (stream{buffer: s.buffer}); len(s.buffer) > maxPooled {
		s.buffer = nil
	}
}

// from returns the text at hand from an offset on.
func (s *stream) from(offset int64) []byte { return s.text.Bytes[offset-s.text.Base:] }

func (s *stream) between(start, end int64) []byte { return s.from(start)[: end-start : end-start] }

// fill reads more text, and may drop what lies before the offset keep.
func (s *stream) fill(keep int64) error {
	if s.readErr != nil {
		return s.readErr
	}
	t := &s.text
	if len(s.buffer)-len(t.Bytes) < readSize/2 {
		s.lineAt(keep)
		kept := s.from(keep)
		// At least half is left free, so that short reads do not move text often.
		if size := 2*len(kept) + readSize; size > len(s.buffer)+readSize/2 {
			s.buffer = make([]byte, size)
		}
		t.Bytes, t.Base = s.buffer[:copy(s.buffer, kept)], keep
	}
	for range 100 { // as package bufio does
		n, err := s.reader.Read(s.buffer[len(t.Bytes):])
		t.Bytes = s.buffer[:len(t.Bytes)+n]
		if t.Final = err == io.EOF; !t.Final { // one that wraps it is a failure
			s.readErr = err
		}
		if n > 0 || err != nil {
			return nil
		}
	}
	return io.ErrNoProgress
}

var newline = []byte{'\n'}

// lineAt returns the number of the line that holds an offset in text.
func (s *stream) lineAt(offset int64) int64 {
	if s.counted <= offset {
		s.newlines += int64(bytes.Count(s.between(s.counted, offset), newline))
	} else {
		s.newlines -= int64(bytes.Count(s.between(offset, s.counted), newline))
	}
	s.counted = offset
	return s.newlines + 1
}

// shortReader returns how many bytes r has left, if it holds them in memory and they are few.
// Such a text is read at once, and takes the path of a short string.
func shortReader(r io.Reader) (size int, ok bool) {
	switch r := r.(type) {
	case *strings.Reader:
		size = r.Len()
	case *bytes.Reader:
		size = r.Len()
	case *bytes.Buffer:
		size = r.Len()
	default:
		return 0, false
	}
	return size, size <= len(shortText{})
}

// shortText is room for what such a reader holds.
type shortText [scan.MaxWindow]byte

var shortTexts = sync.Pool{New: func() any { return new(shortText) }}

func (t *shortText) read(r io.Reader, size int) []byte {
	n, _ := r.Read(t[:size]) // these readers give all that is asked for, and have no error but the end
	return t[:n]
}
