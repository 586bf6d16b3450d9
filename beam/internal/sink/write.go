// Package sink writes lines to many files at once. Beam's own textio.Write shuffles
// them all to one worker, which an output as large as the corpus rules out.
//
// Each bundle writes drafts under names of its own, and emits those names. A runner
// forgets what a failed bundle emitted, so only the drafts of bundles that count become
// shards: PREFIX-00000-of-00003 and so on. The file commit.go tells how.
package sink

import (
	"bufio"
	"context"
	"errors"
	"io"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/datdict/datdict/beam/internal/store"
)

func init() {
	beam.RegisterType(reflect.TypeFor[move]())
	register.DoFn3x1[context.Context, []byte, func(string), error](&draftFn{})
	register.Emitter1[string]()
}

// shardSize is the size at which a draft takes no more lines. To rename a file, S3 copies
// it in one request, which fails above 5 GB. Tests lower it.
var shardSize = 1 << 30

// Write writes a PCollection<[]byte> of lines, which have their newlines. It makes
// at least one file, and replaces those of an earlier run.
func Write(s beam.Scope, to Target, lines beam.PCollection) {
	s = s.Scope("Write")
	drafts := beam.ParDo(s, &draftFn{To: to}, lines)
	moves := beam.ParDo(s, &planFn{To: to}, beam.Impulse(s), beam.SideInput{Input: drafts})
	moved := beam.ParDo(s, &moveFn{To: to}, beam.Reshuffle(s, moves))
	beam.ParDo0(s, &sealFn{To: to}, beam.Impulse(s), beam.SideInput{Input: moved})
}

// draftFn writes the lines of each bundle to drafts, and emits their names.
type draftFn struct {
	To Target

	file   io.WriteCloser // nil until the draft's first line
	buffer *bufio.Writer
	size   int
}

// StartBundle lets go of the draft of a bundle that failed.
func (f *draftFn) StartBundle(context.Context, func(string)) { f.Teardown() }

func (f *draftFn) ProcessElement(ctx context.Context, line []byte, emit func(string)) error {
	if f.file == nil {
		name := f.To.newDraft()
		file, err := store.Create(ctx, f.To.dir()+name)
		if err != nil {
			return f.To.explain(err)
		}
		f.file, f.buffer, f.size = file, bufio.NewWriterSize(file, 256<<10), 0
		emit(name)
	}
	if _, err := f.buffer.Write(line); err != nil {
		return f.To.explain(err)
	}
	if f.size += len(line); f.size >= shardSize {
		return f.FinishBundle(ctx, emit)
	}
	return nil
}

func (f *draftFn) FinishBundle(context.Context, func(string)) error {
	if f.file == nil {
		return nil
	}
	file := f.file
	f.file = nil
	return f.To.explain(errors.Join(f.buffer.Flush(), file.Close()))
}

func (f *draftFn) Teardown() {
	if f.file != nil {
		_ = f.file.Close() // the draft will not be used
		f.file = nil
	}
}
