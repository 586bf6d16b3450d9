package datbeam

import (
	"fmt"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/mtime"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/window"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/ptest"

	"github.com/datdict/datdict/builder"
)

func init() {
	register.Function2x0(inTurn)
	register.Emitter2[beam.EventTime, string]()
	register.Function1x1(fileNamed)
	register.Function2x1(describe)
}

// inTurn emits the texts ten seconds apart, from the hundredth.
func inTurn(texts []string, emit func(beam.EventTime, string)) {
	for i, text := range texts {
		emit(mtime.FromMilliseconds(int64(100+10*i)*1000), text)
	}
}

func fileNamed(url string) File { return File{URL: url} }

// describe spells a count, with the second at which its window ends.
func describe(w beam.Window, c Count) string {
	return fmt.Sprintf("%d %s until %d", c.Count, c.Word, (w.MaxTimestamp().Milliseconds()+1)/1000)
}

func TestCountsInWindows(t *testing.T) {
	words := []string{"a", "z"}
	for i := range groups - 1 { // so that the two are of one group
		words = append(words, fmt.Sprint("m", i))
	}
	search := newSearch(t, Options{Dict: compile(t, builder.Options{}, words...)})
	texts := []string{"a", "a a z", "z", "a"}
	var files []string
	for _, text := range texts {
		files = append(files, save(t, text))
	}
	for windows, want := range map[*window.Fn][]any{
		window.NewFixedWindows(20 * time.Second): {"3 a until 120", "1 z until 120", "1 a until 140", "1 z until 140"},
		window.NewSessions(15 * time.Second):     {"3 a until 125", "2 z until 135", "1 a until 145"},
		window.NewSlidingWindows(20*time.Second, 40*time.Second): {
			"3 a until 120", "1 z until 120", "4 a until 140", "2 z until 140", "1 a until 160", "1 z until 160",
		},
	} {
		t.Run(windows.String(), func(t *testing.T) {
			p, s := beam.NewPipelineWithRoot()
			for _, in := range []beam.PCollection{
				beam.ParDo(s, inTurn, beam.Create(s, texts)),
				beam.ParDo(s, fileNamed, beam.ParDo(s, inTurn, beam.Create(s, files))),
			} {
				counts := beam.ParDo(s, describe, first(search.Counts(s, beam.WindowInto(s, windows, in))))
				passert.Equals(s, beam.WindowInto(s, window.NewGlobalWindows(), counts), want...)
			}
			ptest.RunAndValidate(t, p)
		})
	}
}
