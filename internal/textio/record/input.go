package record

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
)

// readSize trades system calls against room in the second-level cache.
const readSize = 64 << 10

// maxRecord keeps a quote that never closes from taking all memory. Tests lower it.
var maxRecord = 256 << 20

var errTooLong = errors.New("the record is longer than the limit")

// input reads a text, a whole record at a time.
type input struct {
	source io.Reader
	buffer []byte // the batch's Data, and what has been read after it
	ended  bool   // nothing follows buffer
	err    error  // waits until the records before it have been given
	spare  blocks
}

// blockSize is the unit in which a long record is gathered, and in which its changed form is held.
// The two use the same blocks in turn. A buffer that doubled would need up to three times the record.
const blockSize = 1 << 20

// blocks are empty, and have room for blockSize bytes.
type blocks [][]byte

func (b *blocks) get() []byte {
	if len(*b) == 0 {
		return make([]byte, 0, blockSize)
	}
	block := (*b)[len(*b)-1]
	*b = (*b)[:len(*b)-1]
	return block
}

func (b *blocks) put(used [][]byte) {
	for _, block := range used {
		if cap(block) == blockSize {
			*b = append(*b, block[:0])
		}
	}
}

// fill reads until the record that has begun is whole, so that a long one is not parsed over and
// over. first says that it starts the text.
func (in *input) fill(fresh Splitter, first bool) {
	var full [][]byte // the start of a long record, of so many bytes
	gathered := 0
	for splitter, seen, idle := fresh, 0, 0; in.err == nil; seen = len(in.buffer) {
		held := len(in.buffer)
		switch {
		case gathered+held >= maxRecord:
			in.buffer, in.err = nil, fmt.Errorf("%w of %d MiB; a quote or a line's end may be missing", errTooLong, maxRecord>>20)
			return
		case cap(in.buffer) < blockSize/2 && cap(in.buffer)-held < readSize/2:
			in.buffer = append(make([]byte, 0, 2*held+readSize), in.buffer...)
		case held == cap(in.buffer):
			full, gathered = append(full, in.buffer), gathered+held
			in.buffer, held, seen, first = in.spare.get(), 0, 0, false
		}
		var n int
		n, in.err = in.source.Read(in.buffer[held:min(cap(in.buffer), held+readSize, maxRecord-gathered)])
		in.buffer, in.ended = in.buffer[:held+n], in.err == io.EOF //nolint:errorlint // one that wraps it is a failure
		if idle++; n > 0 {
			idle = 0
		} else if idle == 100 { // as package bufio does
			in.err = cmp.Or(in.err, io.ErrNoProgress)
		}
		if first && seen < len(mark) && markSize(in.buffer) > 0 {
			splitter, seen = fresh, len(mark)
		}
		if splitter.End(in.buffer[seen:], 0) >= 0 {
			break
		}
	}
	if full != nil {
		full = append(full, in.buffer)
		in.buffer = slices.Concat(full...)
		in.spare.put(full)
	}
}

const mark = "\uFEFF"

// markSize returns the size of the byte-order mark that starts b, if one does.
func markSize(b []byte) int {
	if len(b) >= len(mark) && string(b[:len(mark)]) == mark {
		return len(mark)
	}
	return 0
}
