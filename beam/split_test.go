package datbeam

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// runner plays a runner at its worst: it takes work away from tasks while they run,
// and throws attempts away.
type runner struct {
	t      *testing.T
	random *rand.Rand
	tasks  int
}

func (r *runner) plan(j job, path string) (spans []span) {
	must(r.t, (&planFn{Job: j}).ProcessElement(r.t.Context(), File{path}, func(s span) { spans = append(spans, s) }))
	if !j.numbered() {
		return spans
	}
	var lengths []measured
	for _, s := range slices.Backward(spans) {
		must(r.t, (&measureFn{Job: j}).ProcessElement(r.t.Context(), s, func(_ string, m measured) { lengths = append(lengths, m) }))
	}
	spans = nil
	placeSpans(path, func(m *measured) (ok bool) {
		if ok = len(lengths) > 0; ok {
			*m, lengths = lengths[0], lengths[1:]
		}
		return ok
	}, func(s span) { spans = append(spans, s) })
	return spans
}

// run returns a job's results in the order of the file.
func (r *runner) run(j job, path string) (results []string) {
	fn, counts := &spanFn{Job: j}, sums{map[int]int64{}}
	for _, s := range r.plan(j, path) {
		for todo := []offsetrange.Restriction{fn.CreateInitialRestriction(s)}; len(todo) > 0; r.tasks++ {
			tracker := fn.CreateTracker(todo[0])
			todo = todo[1:]
			split := func() {
				if _, rest, _ := tracker.TrySplit(r.random.Float64()); rest != nil {
					todo = slices.Insert(todo, 0, rest.(offsetrange.Restriction))
				}
			}
			var emitted []beam.T
			split()
			must(r.t, fn.ProcessElement(r.t.Context(), tracker, s, func(e beam.T) {
				if emitted = append(emitted, e); r.random.IntN(2000) == 0 {
					split()
				}
			}, nil))
			if !tracker.IsDone() {
				r.t.Fatalf("%v is left undone: %v", tracker.GetRestriction(), tracker.GetError())
			}
			if r.random.IntN(8) == 0 {
				todo, emitted = slices.Insert(todo, 0, tracker.GetRestriction().(offsetrange.Restriction)), nil
			}
			for _, e := range emitted {
				switch e := e.(type) {
				case sums:
					counts = new(addFn).MergeAccumulators(counts, e)
				case Match:
					results = append(results, fmt.Sprint(e.Line, e.Start, e.End, e.ID, string(e.Text)))
				case Line:
					results = append(results, fmt.Sprint(e.Number, e.Offset, string(e.Text)))
				case string:
					results = append(results, e)
				}
			}
		}
	}
	if j.Question == countWords {
		return []string{fmt.Sprint(counts.byID)}
	}
	return results
}

// unsplit answers a job's question with the loader alone.
func unsplit(t *testing.T, j job, text string) (results []string) {
	o := loader.ScanOptions{Mode: j.Options.Mode, Words: j.Options.Words, Offsets: j.Options.Offsets}
	dict, err := j.Dict.Open(t.Context())
	must(t, err)
	if j.Options.Allow != "" {
		o.Allow, err = j.Allow.Open(t.Context())
		must(t, err)
	}
	switch j.Question {
	case keepLines, dropLines:
		for l, err := range dict.Grep(strings.NewReader(text), loader.GrepOptions{Words: o.Words, Allow: o.Allow, Invert: j.Question == dropLines}) {
			must(t, err)
			results = append(results, fmt.Sprint(l.Number, l.Offset, string(l.Text)))
		}
		return results
	case maskText:
		var masked strings.Builder
		_, err := dict.Replace(&masked, strings.NewReader(text), loader.ReplaceOptions{Words: o.Words, Allow: o.Allow, Mask: "*", All: o.Mode == loader.All})
		must(t, err)
		return strings.Split(strings.TrimSuffix(masked.String(), "\n"), "\n")
	}
	counts := map[int]int64{}
	for m, err := range dict.ScanReader(strings.NewReader(text), o) {
		must(t, err)
		counts[m.ID]++
		results = append(results, fmt.Sprint(m.Line(), m.Start, m.End, m.ID, string(m.Text())))
	}
	if j.Question == countWords {
		return []string{fmt.Sprint(counts)}
	}
	return results
}

func TestSplitsAndRetriesChangeNothing(t *testing.T) {
	parts := []string{
		"a", "a", "a", "b", "b", "B", " ", "\n", "\n", "\n", "\r\n", "-", "é", "\u0301", "\u00AD", "😀", "\xFF", "\uFEFF",
		"a\na\na\n", strings.Repeat("\n", 33), strings.Repeat("-", 60),
	}
	plain, conditions := builder.Options{}, builder.Options{FoldCase: true, Wildcards: true, ExactCapitals: true}
	for name, c := range map[string]struct {
		folding        builder.Options
		words, allowed []string
	}{
		"within lines":            {plain, []string{"a", "ab", "bab", "é"}, []string{"aab"}},
		"across lines":            {plain, []string{"a\na", "\nb", "b\n", "ab", "\n\na"}, nil},
		"allowed across lines":    {plain, []string{"a", "ab"}, []string{"b\na", "a\nb"}},
		"runs of space":           {builder.Options{FoldSpace: true, FoldCase: true}, []string{"a a", "b a b", " b", "ab"}, []string{"a ab"}},
		"conditions within lines": {conditions, []string{"a", "ab*", "*ba", "BB", "*bb*"}, []string{"aab*"}},
		"conditions across lines": {conditions, []string{"a\na", "\nb*", "*b\n", "B\nB", "\n\na", "*a\nb*", "ab"}, []string{"b\na*"}},
		"runs that are dropped":   {builder.Options{FoldSpace: true, FoldAccents: true, IgnorePunct: true, Compact: true}, []string{"a a", "e b", "b ", "aa"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			r := &runner{t: t, random: rand.New(rand.NewPCG(1, uint64(len(name))))}
			o := Options{Dict: compile(t, c.folding, c.words...), LineNumbers: true, SplitSize: 30_000}
			if c.allowed != nil {
				o.Allow = compile(t, c.folding, c.allowed...)
			}
			for variant := range 4 {
				var text strings.Builder
				for text.Len() < 250_000 {
					text.WriteString(parts[r.random.IntN(len(parts))])
				}
				path := save(t, text.String())
				o.Mode, o.Words, o.Offsets = loader.Mode(variant%2), variant >= 2, loader.Unit(variant%3)
				for _, q := range []question{findMatches, countWords, keepLines, dropLines, maskText} {
					j := newSearch(t, o).job.asking(q)
					j.Options.SplitSize = []int64{o.SplitSize, 997}[variant/2]
					r.tasks = 0
					got, want := r.run(j, path), unsplit(t, j, text.String())
					if !slices.Equal(got, want) || len(want) == 0 || r.tasks < 9 {
						t.Errorf("question %d, %+v: %d results from %d tasks, unlike the %d of the whole text", q, j.Options, len(got), r.tasks, len(want))
					}
				}
			}
		})
	}
}

// Which of these matches are longest depends on the first byte of the file.
func TestChainOfMatchesAcrossEveryLine(t *testing.T) {
	j := newSearch(t, Options{Dict: compile(t, builder.Options{}, "a\na\na"), Mode: loader.Longest, LineNumbers: true, SplitSize: 1}).job
	r := &runner{t: t, random: rand.New(rand.NewPCG(1, 1))}
	for shift := range 3 { // in one of these, blocks may end between two matches by chance
		text := strings.Repeat("b\n", shift) + strings.Repeat("a\n", 20_001)
		if got := r.run(j, save(t, text)); len(got) != 6667 || !slices.Equal(got, unsplit(t, j, text)) {
			t.Errorf("after %d other lines: got %d matches, unlike those of the whole text", shift, len(got))
		}
	}
}
