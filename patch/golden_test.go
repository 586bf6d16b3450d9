package patch_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/patch"
)

const goldenDir = "../testdata/golden/v1.2"

func golden(name string) []byte { return must(os.ReadFile(filepath.Join(goldenDir, name))) }

// A digest never changes. The specification's reader is held to the same list.
func TestGoldenDigests(t *testing.T) {
	recorded := 0
	for line := range strings.Lines(string(golden("DIGESTS"))) {
		want, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		for _, expand := range []loader.Expansion{loader.ExpandNever, loader.ExpandAtOpen} {
			if got, err := patch.Digest(must(loader.Options{Expand: expand}.OpenBytes(golden(name)))); got != want {
				t.Errorf("%s: got %s, %v", name, got, err)
			}
		}
		recorded++
	}
	if all := must(filepath.Glob(goldenDir + "/../*/*.json")); recorded != len(all) {
		t.Errorf("%d digests are recorded for %d files", recorded, len(all))
	}
}

func TestGoldenPatch(t *testing.T) {
	got, err := newWorkshop(t).apply(golden("update-old.dat"), builder.Options{}, string(golden("update.patch")))
	if text, differ := diff(got, golden("update.dat")); err != nil || differ {
		t.Errorf("got %v, and the difference\n%s", err, text)
	}
	if spec := must(os.ReadFile("../spec/PATCH.md")); !bytes.Contains(bytes.ReplaceAll(spec, []byte("\r"), nil), golden("update.patch")) {
		t.Error("the specification's example is not the golden patch")
	}
}
