// Package search runs a job over the texts named on a command line. It reads
// many files, and the pieces of a large one, in parallel, while output,
// warnings and counts come out as if they had been read in turn.
package search

import (
	"cmp"
	"io"

	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/internal/textio/record"
	"github.com/datdict/datdict/loader"
)

// Stdin is the name of standard input.
const Stdin = "-"

// Text is a file or standard input.
type Text struct {
	Name   string
	Walked bool // it was found in a directory, not named
}

// IsStdin reports whether the text is standard input.
func (t Text) IsStdin() bool { return t.Name == Stdin && !t.Walked }

// Piece is a whole text, or a run of its lines.
type Piece struct {
	Text
	Reader io.Reader
	Offset int64 // bytes of the text before the piece
	Lines  int64 // lines before the piece, if the Job needs them
	Limit  int64 // how many results are wanted at most; 0 for all
	// Field says how to read the piece's records, if the text has records.
	Field loader.Field

	task    *task
	decoded *textio.Reader    // nil unless the piece is a whole text
	called  map[string]string // what the user called each column, where Field gives it by number
}

// FieldName returns what the user called the field that [loader.RecordMatch] names.
func (p Piece) FieldName(name string) string { return cmp.Or(p.called[name], name) }

// Encoder returns a writer to w that undoes the conversion of a piece that has had one. It needs closing.
func (p Piece) Encoder(w io.Writer) io.WriteCloser { return p.decoded.Encoder(w) }

// Converted reports whether the piece was converted to UTF-8.
func (p Piece) Converted() bool { return p.decoded != nil && p.decoded.Converted() }

// AwaitTurn waits until all earlier pieces are done, and reports whether this one still counts. It
// is for results that are gathered, not printed.
func (p Piece) AwaitTurn() bool {
	p.task.awaitTurn()
	return !p.task.unwanted()
}

// Leave puts back the text from an offset on, for whoever reads standard input next. That works
// only for a whole text that is a regular file, and was not converted.
func (p Piece) Leave(offset int64) {
	if p.task.rewind != nil {
		p.task.rewind(offset)
	}
}

// Job is the work to do on each text.
type Job struct {
	// Search prints the results in a piece and returns their number. It is
	// called on many goroutines at once.
	Search func(p Piece, out *output.Buffer) (found int64, err error)
	// Summary, if set, appends what to print after each text that could be opened.
	Summary func(dst []byte, t Text, found int64) []byte
	// Separator is printed before the results of a text, if an earlier text had some. It needs Whole.
	Separator []byte

	Limit      int64 // end the run after this many results; 0 for never
	OnePerText bool  // leave each text after its first result
	NeedsLines bool  // set Piece.Lines, at the cost of reading pieces twice
	FewPieces  bool  // a piece is costly to start and prints nothing: cut only one for each core
	Whole      bool  // results depend on earlier lines: cut no pieces
	ByLine     bool  // Search takes each line on its own, whatever the words hold
	Echoes     bool  // Search prints text, so reading its own output might never end
}

// Options say how texts are found and read.
type Options struct {
	Jobs int // at least 1
	// PieceSize is the usual size of a piece. If it is 0, texts stay whole, as
	// they must if a result can span lines.
	PieceSize int64
	Encoding  textio.Encoding
	// Fields, if it names any, says that texts are records, which no piece may cut.
	Fields record.Fields
	// WatchJSON asks for a warning if a text is JSON with escapes, which hide words.
	WatchJSON bool
	Binary    bool // texts are not expected to be UTF-8, so do not warn of it
	Recursive bool // search directories; with no names, the current one
	Eager     bool // print results before each read of a file, as for a pipe
	// Warn is told, in order and one at a time, of each text that cannot be
	// read, and of the first that seems to be in another encoding or to have escapes.
	Warn func(error)
}

// Result is the outcome of a run.
type Result struct {
	Found  int64 // the sum of what Job.Search returned
	Failed bool  // some text could not be read
}

// Run does job on the named texts, or on standard input if there are none, and
// prints to w. It goes on past a text that cannot be read or parsed; any other error,
// such as one from w, ends it.
func Run(w io.Writer, names []string, job Job, opts Options) (Result, error) {
	r := newRun(w, job, opts)
	switch {
	case len(names) > 0:
		for _, name := range names {
			r.visit(name, len(names) == 1)
		}
	case opts.Recursive:
		r.walk("")
	default:
		r.visit(Stdin, true)
	}
	r.group.Wait()
	return r.result, r.err
}
