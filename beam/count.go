package datbeam

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/window"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/datdict/datdict/beam/internal/pinned"
	"github.com/datdict/datdict/loader"
)

func init() {
	beam.RegisterCoder(reflect.TypeFor[sums](), encodeSums, decodeSums)
	register.Function1x1(laneOf)
	register.Function1x2(byGroup)
	register.Function2x0(byWord)
	register.Emitter2[int, sums]()
	register.Combiner1[sums](&addFn{})
	register.DoFn4x1[context.Context, int, sums, func(Count), error](&spellFn{})
	register.Emitter1[Count]()
}

const (
	// groups is how many keys the words share. Beam combines before a shuffle only
	// while a bundle has few keys, so a key for each word would send nearly all counts
	// through it. More groups would let more workers add the last sums.
	groups = 64
	// lanes is how many copies of the counting step share the spans. Prism gives a step
	// all its input as one bundle, and runs up to eight bundles.
	lanes = 8
)

// Counts returns a PCollection of [Count], one for each word that occurs in a window.
// Each word has sessions of its own. Each bundle's counts are summed before the shuffle.
func (s *Search) Counts(scope beam.Scope, in beam.PCollection) (counts, rejects beam.PCollection) {
	scope = scope.Scope("datbeam.Counts")
	j, result := s.job.asking(countWords), reflect.TypeFor[sums]()
	windows := in.WindowingStrategy()
	sessions := windows.Fn.Kind == window.Sessions
	add := func(scope beam.Scope, parts beam.PCollection) beam.PCollection {
		if sessions { // they merge by key
			return beam.CombinePerKey(scope, &addFn{}, beam.ParDo(scope, byWord, parts))
		}
		return beam.CombinePerKey(scope, &addFn{}, beam.ParDo(scope, byGroup, parts))
	}
	var totals beam.PCollection
	// Lanes add in two stages, so the second would count again what a pane repeats.
	if holdsFiles(in) && !sessions && windows.AccumulationMode != window.Accumulating {
		var subtotals, rejected []beam.PCollection
		for _, spans := range beam.Partition(scope, lanes, laneOf, j.spans(scope, in)) {
			scope := scope.Scope("Lane")
			parts, rejects := j.searchSpans(scope, beam.Reshuffle(scope, spans), result)
			subtotals, rejected = append(subtotals, add(scope, parts)), append(rejected, rejects)
		}
		totals, rejects = beam.CombinePerKey(scope, &addFn{}, beam.Flatten(scope, subtotals...)), beam.Flatten(scope, rejected...)
	} else {
		totals, rejects = j.apply(scope, in, result)
		totals = add(scope, totals)
	}
	return beam.ParDo(scope, &spellFn{Dict: j.Dict}, totals), rejects
}

// laneOf deals out a file's spans in turn.
func laneOf(s span) int {
	return int((int64(crc32.ChecksumIEEE([]byte(s.File))) + s.Index) % lanes)
}

// sums holds counts by ID, for some words of one group. As an element it is never empty.
type sums struct{ byID map[int]int64 }

func (w *worker) emitTallies(tallies []loader.Tally) {
	var parts [groups]sums
	for _, t := range tallies {
		part := &parts[t.ID%groups]
		if part.byID == nil {
			part.byID = make(map[int]int64, len(tallies)/groups)
		}
		part.byID[t.ID] = t.Count
	}
	for _, part := range parts {
		if part.byID != nil {
			w.emit(part)
		}
	}
}

// emitSums emits what the records of an element have added up to.
func (w *worker) emitSums() {
	tallies := make([]loader.Tally, 0, len(w.counts))
	for id, count := range w.counts {
		tallies = append(tallies, loader.Tally{ID: id, Count: count})
	}
	w.emitTallies(tallies)
}

func byGroup(s sums) (group int, _ sums) {
	for id := range s.byID {
		group = id % groups
		break
	}
	return group, s
}

func byWord(s sums, emit func(int, sums)) {
	for id, count := range s.byID {
		emit(id, sums{map[int]int64{id: count}})
	}
}

// addFn adds sums. It starts from a map of its own, and changes no input, since Beam gives
// the same one to every window of an element.
type addFn struct{}

func (*addFn) CreateAccumulator() sums { return sums{map[int]int64{}} }

// AddInput must exist, or Beam takes the first input for the accumulator.
func (f *addFn) AddInput(total, more sums) sums { return f.MergeAccumulators(total, more) }

func (*addFn) MergeAccumulators(total, more sums) sums {
	for id, count := range more.byID {
		total.byID[id] += count
	}
	return total
}

func encodeSums(s sums) ([]byte, error) {
	var data []byte
	for id, count := range s.byID {
		data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(id)), uint64(count))
	}
	return data, nil
}

func decodeSums(data []byte) (sums, error) {
	s := sums{make(map[int]int64, len(data)/4)}
	for len(data) > 0 {
		id, n := binary.Uvarint(data)
		count, m := binary.Uvarint(data[max(n, 0):])
		if n <= 0 || m <= 0 {
			return s, errors.New("counts were damaged between two workers")
		}
		s.byID[int(id)], data = int64(count), data[n+m:]
	}
	return s, nil
}

// spellFn turns the totals of a group into Counts.
type spellFn struct{ Dict pinned.Ref }

func (f *spellFn) ProcessElement(ctx context.Context, _ int, totals sums, emit func(Count)) error {
	dict, err := f.Dict.Open(ctx)
	if err != nil {
		return err
	}
	for id, count := range totals.byID {
		word, err := dict.AppendWord(nil, id)
		if err != nil {
			return err
		}
		emit(Count{ID: id, Word: word, Count: count})
	}
	return nil
}
