package search

import (
	"bytes"
	"io"
	"math"
	"sync"
	"sync/atomic"
)

// split searches a file in pieces. It returns before they are done.
func (r *run) split(text *progress, cuts *cutter) {
	file, size := cuts.file, cuts.size
	var step atomic.Int64 // the size of the next piece
	step.Store(max(r.opts.PieceSize/16, 1))
	if r.job.FewPieces {
		step.Store(max(r.opts.PieceSize/4, size/int64(r.opts.Jobs)+1))
	}
	linesBefore := make(chan int64, 1)
	linesBefore <- 0
	for next := int64(0); next != math.MaxInt64 && !r.stopped.Load() && !text.ended.Load(); {
		start, end := next, cuts.cut(next+step.Load())
		before, after := linesBefore, make(chan int64, 1)
		next, linesBefore = end, after
		r.start(text, false, func(t *task) {
			p := Piece{Reader: io.NewSectionReader(file, start, end-start), Offset: start, Field: cuts.rest, called: cuts.called}
			if start == 0 {
				p.Field, p.called = t.firstField(), nil
			}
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
