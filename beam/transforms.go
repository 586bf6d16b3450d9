package datbeam

import (
	"context"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/datdict/datdict/beam/internal/store"
)

func init() {
	register.DoFn3x1[context.Context, []byte, func(File), error](&listFn{})
	register.Emitter1[File]()
	register.DoFn4x1[context.Context, string, func(beam.T), func(Reject), error](&stringFn{})
	register.Emitter1[beam.T]()
	register.Emitter1[Reject]()
}

// Files returns a PCollection of the [File]s that match any of the globs, each once.
// A glob that matches nothing fails the pipeline.
func Files(scope beam.Scope, globs ...string) beam.PCollection {
	scope = scope.Scope("datbeam.Files")
	return beam.Reshuffle(scope, beam.ParDo(scope, &listFn{Globs: globs}, beam.Impulse(scope)))
}

// Matches returns a PCollection of [Match].
func (s *Search) Matches(scope beam.Scope, in beam.PCollection) (matches, rejects beam.PCollection) {
	return s.job.asking(findMatches).apply(scope.Scope("datbeam.Matches"), in, reflect.TypeFor[Match]())
}

// Keep selects what has a match. From files it returns a PCollection of [Line], and
// no match spans two lines. From strings it returns strings.
func (s *Search) Keep(scope beam.Scope, in beam.PCollection) (kept, rejects beam.PCollection) {
	return s.job.asking(keepLines).apply(scope.Scope("datbeam.Keep"), in, lineType(in))
}

// Drop is like [Search.Keep], but drops what has a match and returns the rest.
func (s *Search) Drop(scope beam.Scope, in beam.PCollection) (rest, rejects beam.PCollection) {
	return s.job.asking(dropLines).apply(scope.Scope("datbeam.Drop"), in, lineType(in))
}

// Mask returns a PCollection of string: each line of the files without its '\n', or
// each string, with mask in place of every character of a match. An empty mask is "*".
// A newline inside a match is masked too, which joins two lines. Of a JSON object only
// the member changes.
func (s *Search) Mask(scope beam.Scope, in beam.PCollection, mask string) (masked, rejects beam.PCollection) {
	j := s.job.asking(maskText)
	j.Mask = mask
	return j.apply(scope.Scope("datbeam.Mask"), in, reflect.TypeFor[string]())
}

func holdsFiles(in beam.PCollection) bool { return in.Type().Type() == reflect.TypeFor[File]() }

func lineType(in beam.PCollection) reflect.Type {
	if holdsFiles(in) {
		return reflect.TypeFor[Line]()
	}
	return reflect.TypeFor[string]()
}

// apply runs the job over files or strings. Its results have the type result.
func (j job) apply(scope beam.Scope, in beam.PCollection, result reflect.Type) (results, rejects beam.PCollection) {
	if holdsFiles(in) {
		return j.searchSpans(scope, beam.Reshuffle(scope, j.spans(scope, in)), result)
	}
	return beam.ParDo2(scope, &stringFn{Job: j}, in, beam.TypeDefinition{Var: beam.TType, T: result})
}

type listFn struct{ Globs []string }

func (f *listFn) ProcessElement(ctx context.Context, _ []byte, emit func(File)) error {
	urls, err := store.Inputs(ctx, f.Globs)
	for _, url := range urls {
		emit(File{URL: url})
	}
	return err
}

// stringFn runs a job over strings.
type stringFn struct {
	Job job

	worker worker
}

func (f *stringFn) ProcessElement(ctx context.Context, text string, emit func(beam.T), reject func(Reject)) error {
	w := &f.worker
	if err := w.begin(ctx, f.Job, emit, reject); err != nil {
		return err
	}
	if err := w.searchRecord(ctx, Line{Text: []byte(text)}); err != nil {
		return err
	}
	w.emitSums()
	return nil
}
