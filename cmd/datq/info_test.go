package main

import (
	"bytes"
	"encoding/json"
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/cmd/internal/cliapp"
)

func TestMetadataStaysText(t *testing.T) {
	path, meta := filepath.Join(t.TempDir(), "a.dat"), map[string]string{"licence": "two\nlines\t\x1b[2J\"", `a"\`: "é"}
	if err := compile(path, builder.Options{Meta: meta, Wildcards: true}, []builder.Entry{{Word: "a"}}); err != nil {
		t.Fatal(err)
	}
	run := func(args ...string) []byte {
		app, out := newApp(), new(bytes.Buffer)
		app.Writer = out
		if code := cliapp.Run(t.Context(), app, append([]string{"datq", "info", path}, args...)); code != 0 {
			t.Fatalf("exit code %d", code)
		}
		return out.Bytes()
	}
	if got := string(run()); !strings.Contains(got, "wildcards\tyes\nexact-capitals\tno\nconditions\tyes\nmeta\ta\"\\\\\té\nmeta\tlicence\ttwo\\nlines\\t\\x1b[2J\"\n") {
		t.Errorf("got %q", got)
	}
	var got struct{ Meta map[string]string }
	if err := json.Unmarshal(run("--json"), &got); err != nil || !maps.Equal(got.Meta, meta) {
		t.Errorf("got %q, %v", got.Meta, err)
	}
}
