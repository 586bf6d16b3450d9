package search

import (
	"bytes"
	"io"
	"math"
	"sync"
	"sync/atomic"
)

// split searches a file of about size bytes in pieces cut after newlines. It
// returns before the pieces are done.
func (r *run) split(text *progress, file io.ReaderAt, size int64) {
	var step atomic.Int64 // the size of the next piece
	step.Store(max(r.opts.PieceSize/16, 1))
	if r.job.FewPieces {
		step.Store(max(r.opts.PieceSize/4, size/int64(r.opts.Jobs)+1))
	}
	window := make([]byte, 2<<10)
	linesBefore := make(chan int64, 1)
	linesBefore <- 0
	for next := int64(0); next != math.MaxInt64 && !r.stopped.Load() && !text.ended.Load(); {
		start, end := next, cut(file, next+step.Load(), size, window)
		before, after := linesBefore, make(chan int64, 1)
		next, linesBefore = end, after
		r.start(text, false, func(t *task) {
			p := Piece{Reader: io.NewSectionReader(file, start, end-start), Offset: start}
			if r.job.NeedsLines {
				lines := countLines(&taskReader{task: t, r: io.NewSectionReader(file, start, end-start)})
				p.Lines = <-before
				after <- p.Lines + lines
			}
			t.search(p)
			if !r.job.FewPieces {
				step.Store(r.nextStep(min(end, size)-start, t.printed))
			}
		})
	}
}

// nextStep sizes the next piece from one that has been searched, so that its
// output is about PieceSize at most and no task waits with a full buffer.
func (r *run) nextStep(read, printed int64) int64 {
	most := r.opts.PieceSize
	share := min(1, float64(read)/float64(max(printed, 1)))
	return max(int64(share*float64(most)), most/256, 1)
}

// cut returns an offset at or after from that follows a newline, or
// math.MaxInt64 if it finds none before size. Where lines are long it looks at
// ever wider gaps, since the piece will be read in any case. No piece starts with
// U+FEFF, which would pass for a byte-order mark.
func cut(file io.ReaderAt, from, size int64, window []byte) int64 {
	for gap := int64(len(window)); from < size; from, gap = from+gap, gap+gap/8 {
		n, _ := file.ReadAt(window, from) // the piece's own read will meet any error
		for i := 0; i < n; {
			length := bytes.IndexByte(window[i:n], '\n')
			if length < 0 {
				break
			}
			if i += length + 1; !bytes.HasPrefix([]byte("\uFEFF"), window[i:min(i+3, n)]) {
				return from + int64(i)
			}
		}
	}
	return math.MaxInt64
}

type block [64 << 10]byte

var blocks = sync.Pool{New: func() any { return new(block) }}

// countLines counts the newlines that r gives before its end or an error.
func countLines(r io.Reader) (lines int64) {
	buf := blocks.Get().(*block)
	defer blocks.Put(buf)
	for {
		n, err := r.Read(buf[:])
		lines += int64(bytes.Count(buf[:n], []byte{'\n'}))
		if err != nil {
			return lines
		}
	}
}
