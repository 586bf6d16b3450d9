package patch_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/patch"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// workshop builds and patches dictionaries at one path.
type workshop struct {
	ctx  context.Context
	path string
}

func newWorkshop(t testing.TB) workshop {
	return workshop{t.Context(), filepath.Join(t.TempDir(), "out.dat")}
}

func (w workshop) compile(opts builder.Options, entries ...builder.Entry) []byte {
	b := must(builder.New(w.ctx, w.path, opts))
	for _, e := range entries {
		check(b.Add(e))
	}
	must(b.Finish())
	return must(os.ReadFile(w.path))
}

// apply returns what the path holds afterwards.
func (w workshop) apply(old []byte, opts builder.Options, patches ...string) ([]byte, error) {
	var readers []io.Reader
	for _, text := range patches {
		readers = append(readers, strings.NewReader(text))
	}
	_, err := patch.Apply(w.ctx, open(old), w.path, opts, readers...)
	return must(os.ReadFile(w.path)), err
}

func open(data []byte) *loader.Dict { return must(loader.OpenBytes(data)) }

func digest(data []byte) string { return must(patch.Digest(open(data))) }

func diff(from, to []byte) (text string, differ bool) {
	var out bytes.Buffer
	differ = must(patch.Diff(&out, open(from), open(to)))
	return out.String(), differ
}

func words(list string) (entries []builder.Entry) {
	for word := range strings.FieldsSeq(list) {
		entries = append(entries, builder.Entry{Word: word})
	}
	return entries
}

// listing is the naive reference: each entry as the loader gives it by ID.
func listing(data []byte) (lines []string) {
	d := open(data)
	for id := range d.Len() {
		e := must(d.Entry(id))
		line := fmt.Sprintf("%q#%d?%d", e.Word, e.Weight, must(d.Condition(id)))
		for value, err := range d.Values(id) {
			line += fmt.Sprintf("=%q", must(value, err))
		}
		lines = append(lines, line)
	}
	return lines
}
