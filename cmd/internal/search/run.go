package search

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/datdict/datdict/cmd/internal/ordered"
	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/loader"
)

// heldOutput is how much a task may print ahead of its turn before it waits.
const heldOutput = 4 << 20

// maxJobs bounds the open files and the held output, whatever was asked for.
const maxJobs = 256

// errUnwanted fails the reads and writes of a task whose results no longer matter.
var errUnwanted = errors.New("the search has ended")

// run is the state of one call to Run.
type run struct {
	job     Job
	opts    Options
	w       io.Writer
	outFile fs.FileInfo // set if w is a regular file that must not be read
	group   *ordered.Group
	buffers chan *output.Buffer // those not in use
	stopped atomic.Bool

	// Each of these warnings is given once in a run.
	warnedOfEncoding, warnedOfEscapes atomic.Bool

	// These belong to the task whose turn it is.
	result Result
	err    error
	doubts map[string]bool // the warnings about fields that were given
}

// progress is the state of one text, which its tasks share.
type progress struct {
	Text
	watch watch       // set before its pieces start
	file  io.ReaderAt // if it is read in pieces
	ended atomic.Bool // by an error or a limit, so that later pieces do not count
	found int64       // belongs to the task whose turn it is
}

// task is the work on one piece.
type task struct {
	*run
	text      *progress
	awaitTurn func()
	out       *output.Buffer
	printed   int64
	separated bool               // the job's Separator has been seen to
	rewind    func(offset int64) // see Piece.Leave; nil if that cannot be done
	readErr   error              // the first error in reading, as opposed to searching or printing
}

func newRun(w io.Writer, job Job, opts Options) *run {
	if job.Limit > 1 {
		opts.Jobs = 1 // a piece's limit depends on all pieces before it
	}
	if job.Whole {
		opts.PieceSize = 0
	}
	opts.Jobs = min(opts.Jobs, maxJobs)
	r := &run{job: job, opts: opts, w: w, group: ordered.NewGroup(opts.Jobs), doubts: map[string]bool{}}
	r.buffers = make(chan *output.Buffer, 2*opts.Jobs) // as many as the group has tasks
	if f, ok := w.(*os.File); ok && job.Echoes {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			r.outFile = info
		}
	}
	return r
}

// start does work as a task: beside others, or alone once they have finished.
func (r *run) start(text *progress, alone bool, work func(*task)) {
	do := func(awaitTurn func(), hold int) {
		t := &task{run: r, text: text, awaitTurn: awaitTurn}
		select {
		case t.out = <-r.buffers:
		default:
			t.out = new(output.Buffer)
		}
		t.out.Reset(t, hold)
		work(t)
		r.buffers <- t.out
	}
	if alone || r.opts.Jobs == 1 {
		r.group.Wait()
		do(func() {}, output.DefaultSize)
		return
	}
	r.group.Go(func(awaitTurn func()) { do(awaitTurn, heldOutput) })
}

func (t *task) unwanted() bool { return t.stopped.Load() || t.text.ended.Load() }

// Write prints the task's output, in its turn.
func (t *task) Write(p []byte) (int, error) {
	if t.awaitTurn(); t.unwanted() {
		return 0, errUnwanted
	}
	if err := t.separate(); err != nil {
		return 0, err
	}
	t.printed += int64(len(p))
	return t.w.Write(p)
}

// separate prints the job's Separator, if it is due before the task's results.
func (t *task) separate() (err error) {
	if !t.separated && t.job.Separator != nil && t.result.Found > t.text.found {
		_, err = t.w.Write(t.job.Separator)
	}
	t.separated = true
	return err
}

// search does the job on a piece, and then in its turn prints and counts the
// results.
func (t *task) search(p Piece) {
	reader := &taskReader{task: t, r: p.Reader}
	if t.text.watch.encoding {
		reader.watcher = new(textio.Watcher)
	}
	p.Text, p.Reader, p.task = t.text.Text, reader, t
	switch {
	case t.job.OnePerText || t.job.Limit == 1:
		p.Limit = 1
	case t.job.Limit > 1:
		p.Limit = t.job.Limit - t.result.Found
	}
	found, err := t.job.Search(p, t.out)
	if t.awaitTurn(); t.unwanted() {
		return
	}
	t.text.found += found
	t.result.Found += found
	flushErr := t.out.Flush()
	if found > 0 && flushErr == nil {
		flushErr = t.separate() // as in GNU grep, even if the results print as nothing
	}
	if bad, ok := errors.AsType[*loader.RecordError](err); ok {
		if p.Offset > 0 { // only now is it worth counting the lines before the piece
			bad.Line += countLines(io.NewSectionReader(t.text.file, 0, p.Offset))
		}
		t.readErr = bad
	} else if bad, ok := errors.AsType[*textio.EncodeError](err); ok {
		t.readErr = bad
	}
	switch {
	case flushErr != nil:
		t.stop(flushErr)
	case err != nil && t.readErr == nil:
		t.stop(err)
	case err != nil:
		t.fail(t.readErr)
		t.endText()
	case p.Limit > 0 && found >= p.Limit:
		t.endText()
	}
	if t.job.Limit > 0 && t.result.Found >= t.job.Limit {
		t.stopped.Store(true)
	}
}

// endText prints the summary of the text in the task's turn, unless it has ended.
func (t *task) endText() {
	if t.awaitTurn(); t.job.Summary != nil && !t.unwanted() {
		t.out.Data = t.job.Summary(t.out.Data, t.text.Text, t.text.found)
		if err := t.out.Flush(); err != nil {
			t.stop(err)
		}
	}
	t.text.ended.Store(true)
}

func (t *task) stop(err error) {
	t.err = err
	t.stopped.Store(true)
}

// fail reports, in the task's turn, that its text cannot be read.
func (t *task) fail(err error) {
	if t.awaitTurn(); !t.unwanted() {
		t.result.Failed = true
		t.warn(err)
	}
}

func (t *task) warn(err error) {
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err // its "open NAME" would repeat the name
	}
	name := t.text.Name
	if t.text.IsStdin() {
		name = "standard input"
	}
	t.opts.Warn(fmt.Errorf("%s: %w", name, err))
}

// taskReader notes a task's read errors, and fails once the task is unwanted.
type taskReader struct {
	task    *task
	r       io.Reader
	watcher *textio.Watcher // nil if its encoding is not watched
}

func (r *taskReader) Read(p []byte) (int, error) {
	if r.task.unwanted() {
		return 0, errUnwanted
	}
	n, err := r.r.Read(p)
	r.watch(p[:n], err == io.EOF)
	if err != nil && err != io.EOF && r.task.readErr == nil {
		r.task.readErr = err
	}
	return n, err
}
