package datbeam

import (
	"context"
	"errors"
	"io"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/sdf"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/datdict/datdict/beam/internal/ranges"
	"github.com/datdict/datdict/beam/internal/store"
)

func init() {
	register.DoFn5x1[context.Context, *sdf.LockRTracker, span, func(beam.T), func(Reject), error](&spanFn{})
}

func (j job) searchSpans(scope beam.Scope, spans beam.PCollection, result reflect.Type) (results, rejects beam.PCollection) {
	return beam.ParDo2(scope, &spanFn{Job: j}, spans, beam.TypeDefinition{Var: beam.TType, T: result})
}

// spanFn is the splittable DoFn that runs a job over spans. A restriction counts blocks.
type spanFn struct {
	Job job

	worker worker
}

func (*spanFn) CreateInitialRestriction(s span) offsetrange.Restriction {
	return offsetrange.Restriction{Start: s.From, End: s.To}
}

// SplitRestriction has nothing to do, since spans are planned at the size of a task.
func (*spanFn) SplitRestriction(_ span, r offsetrange.Restriction) []offsetrange.Restriction {
	return []offsetrange.Restriction{r}
}

func (*spanFn) RestrictionSize(s span, r offsetrange.Restriction) float64 {
	if s.Block == 0 {
		return r.Size() * float64(s.Size)
	}
	return r.Size() * float64(s.Block)
}

func (*spanFn) CreateTracker(r offsetrange.Restriction) *sdf.LockRTracker {
	return sdf.NewLockRTracker(offsetrange.NewTracker(r))
}

func (f *spanFn) ProcessElement(ctx context.Context, tracker *sdf.LockRTracker, s span, emit func(beam.T), reject func(Reject)) error {
	w := &f.worker
	if err := w.begin(ctx, f.Job, emit, reject); err != nil {
		return err
	}
	return w.readSpan(ctx, s, tracker, func(file *ranges.File, start int64, text io.Reader) (err error) {
		at := place{Bytes: start}
		if w.numbered() && start > 0 { // there is text to count if the runner has split the span
			if at, err = s.Known.after(io.NewSectionReader(file, s.Known.Bytes, start-s.Known.Bytes), w.unit()); err != nil {
				return err
			}
		}
		return w.searchStream(ctx, s.File, at, text)
	})
}

// readSpan calls use with the text of the blocks that tracker grants, if they have any,
// and with its offset. The file is nil if it is read whole.
func (w *worker) readSpan(ctx context.Context, s span, tracker *sdf.LockRTracker, use func(file *ranges.File, start int64, text io.Reader) error) error {
	return store.Read(ctx, s.File, func(r io.Reader) error {
		if s.Block == 0 {
			if !tracker.TryClaim(s.From) {
				return nil
			}
			text, err := w.decode(r)
			if err != nil {
				return err
			}
			defer text.Close()
			w.warn(ctx, s.File, text)
			return use(nil, 0, text)
		}
		data, ok := r.(io.ReadSeeker)
		if !ok {
			return errors.New("its file system could seek on one worker, and cannot on another")
		}
		file := &ranges.File{Data: data, Size: s.Size, Block: s.Block, Reach: w.Reach}
		if w.Reach > 0 {
			file.Safe = w.safeToCut
		}
		first := tracker.GetRestriction().(offsetrange.Restriction).Start
		text, err := file.Open(first, func(block int64) bool { return tracker.TryClaim(block) })
		if text == nil {
			return err
		}
		return use(file, text.Start, text)
	})
}
