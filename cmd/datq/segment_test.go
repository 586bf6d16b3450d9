package main

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
)

// The text has many pieces, and a token that the loader gives in parts.
func TestSegmentLongText(t *testing.T) {
	dict, file := filepath.Join(t.TempDir(), "w.dat"), filepath.Join(t.TempDir(), "text")
	if err := compile(dict, builder.Options{}, []builder.Entry{{Word: "地铁"}}); err != nil {
		t.Fatal(err)
	}
	want := strings.Repeat("地铁 站\n\n", 200) + "地铁 " + strings.Repeat("f00d", 20_000) + " 地铁\n站\n"
	text := strings.ReplaceAll(want, " ", "")
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	run := func(flags ...string) *bytes.Buffer {
		app, out := newApp(), new(bytes.Buffer)
		app.Writer = out
		if err := app.Run(append(append([]string{"datq", "segment", "--jobs", "3"}, flags...), dict, file)); err != nil {
			t.Fatal(err)
		}
		return out
	}
	if got := run().String(); got != want {
		t.Errorf("printed %d bytes that differ from the %d wanted", len(got), len(want))
	}
	records := json.NewDecoder(run("--json"))
	for _, token := range strings.Fields(want) {
		var r struct {
			Line, Start, End int
			Text             string
		}
		if err := records.Decode(&r); err != nil || r.Text != token || text[r.Start:r.End] != token || r.Line != 1+strings.Count(text[:r.Start], "\n") {
			t.Fatalf("%.20s: got %.99v, %v", token, r, err)
		}
	}
	if records.More() {
		t.Error("there are too many records")
	}
}
