// Package sink writes lines to many files at once. Beam's own textio.Write shuffles
// them all to one worker, which an output as large as the corpus rules out.
//
// Each bundle writes a draft under a name of its own, and emits that name. A runner
// forgets what a failed bundle emitted, so only the drafts of bundles that count are
// renamed to PREFIX-00000-of-00003 and so on. The other drafts are removed.
package sink

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	register.DoFn3x1[context.Context, []byte, func(string), error](&draftFn{})
	register.Emitter1[string]()
}

// Write writes a PCollection<[]byte> of lines, which have their newlines. It makes
// at least one file, and replaces those of an earlier run.
func Write(s beam.Scope, to Target, lines beam.PCollection) {
	s = s.Scope("Write")
	drafts := beam.ParDo(s, &draftFn{To: to}, lines)
	moves := beam.ParDo(s, &planFn{To: to}, beam.Impulse(s), beam.SideInput{Input: drafts})
	moved := beam.ParDo(s, move, beam.Reshuffle(s, moves))
	beam.ParDo0(s, &sweepFn{To: to}, beam.Impulse(s), beam.SideInput{Input: moved})
}

// draftFn writes the lines of each bundle to a draft.
type draftFn struct {
	To Target

	fs     filesystem.Interface
	file   io.WriteCloser // nil until the bundle's first line
	buffer *bufio.Writer
}

// StartBundle lets go of the draft of a bundle that failed.
func (f *draftFn) StartBundle(context.Context, func(string)) { f.Teardown() }

func (f *draftFn) ProcessElement(ctx context.Context, line []byte, emit func(string)) (err error) {
	if f.file == nil {
		name := f.To.drafts() + rand.Text()
		if f.fs, err = filesystem.New(ctx, name); err != nil {
			return err
		}
		file, err := f.fs.OpenWrite(ctx, name)
		if err != nil {
			return f.explain(errors.Join(err, f.fs.Close()))
		}
		f.file, f.buffer = file, bufio.NewWriterSize(file, 256<<10)
		emit(name)
	}
	_, err = f.buffer.Write(line)
	return f.explain(err)
}

func (f *draftFn) FinishBundle(context.Context, func(string)) error {
	if f.file == nil {
		return nil
	}
	return f.explain(errors.Join(f.buffer.Flush(), f.close()))
}

func (f *draftFn) Teardown() {
	if f.file != nil {
		_ = f.close() // the draft will not be used
	}
}

func (f *draftFn) close() error {
	file := f.file
	f.file = nil
	return errors.Join(file.Close(), f.fs.Close())
}

func (f *draftFn) explain(err error) error {
	if err != nil {
		return fmt.Errorf("writing %s: %w", f.To.Prefix, err)
	}
	return nil
}
