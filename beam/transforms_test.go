package datbeam

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/ptest"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func init() {
	register.Function1x1(textOfMatch)
	register.Function1x1(lineOfReject)
}

func textOfMatch(m Match) string { return string(m.Text) }
func lineOfReject(r Reject) Line { return r.Line }

func first(results, _ beam.PCollection) beam.PCollection { return results }

func TestStrings(t *testing.T) {
	search := newSearch(t, Options{Dict: compile(t, builder.Options{FoldCase: true, FoldSpace: true}, "bad word", "ugh"), Words: true})
	p, s := beam.NewPipelineWithRoot()
	texts := beam.Create(s, "a Bad\nword", "ugh, UGH", "tough", "")
	passert.Equals(s, beam.ParDo(s, textOfMatch, first(search.Matches(s, texts))), "Bad\nword", "ugh", "UGH")
	passert.Equals(s, first(search.Counts(s, texts)), Count{0, []byte("bad word"), 1}, Count{1, []byte("ugh"), 2})
	passert.Equals(s, first(search.Keep(s, texts)), "a Bad\nword", "ugh, UGH")
	passert.Equals(s, first(search.Drop(s, texts)), "tough", "")
	passert.Equals(s, first(search.Mask(s, texts, "#")), "a ########", "###, ###", "tough", "")
	ptest.RunAndValidate(t, p)
}

func TestJSONLines(t *testing.T) {
	checkJSONLines(t, 16)
	// Prism may lose a count if two bundles first report a metric at once, so this job has one split.
	if rejected := checkJSONLines(t, 1<<10); rejected != 2*5 {
		t.Errorf("the metric counts %d lines, want two in each of five transforms", rejected)
	}
}

// checkJSONLines runs five transforms, and returns the metric of rejected lines.
func checkJSONLines(t *testing.T, splitSize int64) (rejected int64) {
	lines := []string{`{"text":"\u0075gh\n!","id":1}`, `{"text":"fine","ugh":"ugh"}`, `{"text":"ugh`, `{"other":"ugh"}`}
	path := save(t, strings.Join(lines, "\n"))
	search := newSearch(t, Options{Dict: compile(t, builder.Options{}, "ugh"), JSONField: "text", LineNumbers: true, SplitSize: splitSize})
	line := func(i int) Line {
		return Line{path, int64(i + 1), int64(len(strings.Join(lines[:i], "")) + i), []byte(lines[i])}
	}
	p, s := beam.NewPipelineWithRoot()
	files := Files(s, path)
	kept, rejects := search.Keep(s, files)
	passert.Equals(s, kept, line(0))
	passert.Equals(s, beam.ParDo(s, lineOfReject, rejects), line(2), line(3))
	passert.Equals(s, first(search.Drop(s, files)), line(1))
	passert.Equals(s, first(search.Mask(s, files, "")), `{"text":"***\n!","id":1}`, lines[1])
	passert.Equals(s, first(search.Counts(s, files)), Count{0, []byte("ugh"), 1})
	passert.Equals(s, first(search.Matches(s, files)), Match{File: path, Line: 1, End: 3, Text: []byte("ugh"), Word: []byte("ugh")})

	for _, counter := range ptest.RunAndValidate(t, p).Metrics().AllMetrics().Counters() {
		if counter.Namespace() == "datbeam" && counter.Name() == "rejected_lines" {
			rejected += counter.Result()
		}
	}
	return rejected
}

func TestJSONFieldIsNoPointer(t *testing.T) {
	search := newSearch(t, Options{Dict: compile(t, builder.Options{}, "ugh"), JSONField: "/a~"})
	p, s := beam.NewPipelineWithRoot()
	passert.Equals(s, first(search.Mask(s, beam.Create(s, `{"/a~":"ugh","a~":"ugh"}`), "")), `{"/a~":"***","a~":"ugh"}`)
	ptest.RunAndValidate(t, p)
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got %.300v, want an error with %q", err, text)
	}
}

func TestReplacedDictionaryFails(t *testing.T) {
	path := compile(t, builder.Options{}, "old")
	search := newSearch(t, Options{Dict: path})
	must(t, os.Rename(compile(t, builder.Options{}, "new"), path))
	p, s := beam.NewPipelineWithRoot()
	search.Counts(s, Files(s, save(t, "old new")))
	wantError(t, ptest.Run(p), path+" was replaced")
}

func TestWorkersShareOneMapping(t *testing.T) {
	path := compile(t, builder.Options{Compress: true}, "old")
	ref := newSearch(t, Options{Dict: "file://" + path}).job.Dict
	dict, err := ref.Open(t.Context())
	must(t, err)
	must(t, os.WriteFile(path, nil, 0o600))
	again, err := ref.Open(t.Context())
	must(t, err)
	if _, found, err := again.Lookup("old"); again != dict || !dict.Info().Mapped || !found {
		t.Errorf("shared: %v, mapped: %v, found: %v, %v", again == dict, dict.Info().Mapped, found, err)
	}
}

func TestGlobThatMatchesNothingFails(t *testing.T) {
	p, s := beam.NewPipelineWithRoot()
	glob := filepath.Join(t.TempDir(), "*.txt")
	Files(s, save(t, ""), glob)
	wantError(t, ptest.Run(p), "no file matches "+glob)
}

func TestBadOptions(t *testing.T) {
	dict := compile(t, builder.Options{}, "a")
	for want, o := range map[string]Options{
		"no dictionary is named": {},
		"this is no dictionary":  {Dict: save(t, "a wordlist\n")},
		"--no-scan":              {Dict: dict, Allow: compile(t, builder.Options{NoScan: true}, "a")},
		"not registered":         {Dict: "nowhere://words.dat"},
		"negative":               {Dict: dict, SplitSize: -1},
		"unknown scan mode":      {Dict: dict, Mode: loader.Longest + 1},
		"klingon":                {Dict: dict, Encoding: "klingon"},
		"JSON member":            {Dict: dict, WholeLine: true, JSONField: "text"},
	} {
		_, err := New(t.Context(), o)
		wantError(t, err, want)
	}
}
