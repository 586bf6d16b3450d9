package datbeam

import (
	"context"
	"io"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/datdict/datdict/beam/internal/ranges"
	"github.com/datdict/datdict/beam/internal/store"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/loader"
)

func init() {
	beam.RegisterType(reflect.TypeFor[span]())
	register.DoFn3x1[context.Context, File, func(span), error](&planFn{})
	register.Emitter1[span]()
}

// maxBlock is the finest that a runner can divide a task of the default size. Each
// block costs a claim.
const maxBlock = 1 << 20

// span is a task: a run of a file's blocks, as package ranges has them.
type span struct {
	File     string
	Size     int64 // of the file, when the span was planned
	Index    int64 // among the file's spans
	Block    int64 // the size of a block, or 0 if the file is read whole, as block 0
	From, To int64
	Known    place // a place at or before the span's text; only if the job is numbered
}

// numbered reports whether results depend on the text before their span.
func (j job) numbered() bool { return j.Options.LineNumbers || j.unit() != loader.Bytes }

// spans divides files into tasks.
func (j job) spans(scope beam.Scope, files beam.PCollection) beam.PCollection {
	spans := beam.ParDo(scope, &planFn{Job: j}, files)
	if j.numbered() {
		return j.number(scope.Scope("Number"), spans)
	}
	return spans
}

func (j job) decode(r io.Reader) (*textio.Reader, error) {
	encoding, err := textio.Lookup(j.Options.Encoding)
	if err != nil {
		return nil, err
	}
	return textio.NewReader(r, textio.Options{Encoding: encoding})
}

// planFn looks at the start of each file that might be divided, and emits its spans.
type planFn struct{ Job job }

func (f *planFn) ProcessElement(ctx context.Context, file File, emit func(span)) (err error) {
	s, divisible := span{File: file.URL, To: 1}, false
	if !store.IsRemote(file.URL) {
		err = store.Read(ctx, file.URL, func(r io.Reader) error {
			text, err := f.Job.decode(r)
			if err != nil {
				return err
			}
			defer text.Close()
			// To skip by reading, as Beam's textio does, would cost each task as much as
			// searching all that comes before it.
			if seeker, ok := r.(io.Seeker); ok && text.Untouched() {
				f.Job.warn(ctx, file.URL, text)
				divisible = true
				s.Size, err = seeker.Seek(0, io.SeekEnd)
			}
			return err
		})
	}
	if err == nil && !divisible {
		s.Size, err = store.Size(ctx, file.URL)
	}
	if err != nil {
		return err
	}
	if !divisible {
		emit(s)
		return nil
	}
	split := f.Job.Options.SplitSize
	s.Block = max(min(split, maxBlock), 2*f.Job.Reach)
	blocks, step := (&ranges.File{Size: s.Size, Block: s.Block}).Blocks(), max(split/s.Block, 1)
	for ; s.From < blocks; s.From, s.Index = s.To, s.Index+1 {
		s.To = min(s.From+step, blocks)
		emit(s)
	}
	return nil
}

// warn logs that a file starts like one whose words will be missed.
func (j job) warn(ctx context.Context, url string, text *textio.Reader) {
	if j.Binary || text.Encoding().IsBinary() {
		return
	}
	if kind, cure := textio.Packed(text.Sample()); kind != "" {
		log.Warnf(ctx, "warning: %s is %s, in which no words will be found; %s", url, kind, cure)
	} else if likely := textio.Suspect(text.Sample()); len(likely) > 0 && j.Options.Encoding == "" && !text.Marked() {
		log.Warnf(ctx, "warning: %s is not UTF-8, so words may be missed; try the encoding %s", url, likely[0])
	}
}
