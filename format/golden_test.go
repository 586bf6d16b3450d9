package format

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// Whatever a release can write must have a frozen example, and a row in the specification.
func TestEverySectionAndFeatureIsGoldenAndSpecified(t *testing.T) {
	spec, err := os.ReadFile("../spec/FORMAT.md")
	if err != nil {
		t.Fatal(err)
	}
	answers, _ := filepath.Glob("../testdata/golden/*/*.json") // the pattern is well formed
	seen, features := map[kind]bool{}, uint32(0)
	for _, path := range answers {
		f, err := parsePath(strings.TrimSuffix(path, ".json"))
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		features |= featureBits(f.required())
		for _, s := range f.Sections {
			seen[s.kind] = true
		}
	}
	for k := kindPages; k < kinds; k++ {
		if specified := strings.Contains(string(spec), fmt.Sprintf("| %d | `%s` |", k, sectionNames[k])); !seen[k] || !specified {
			t.Errorf("section %d, %s: in a golden file: %t; specified: %t", k, sectionNames[k], seen[k], specified)
		}
	}
	for bit := range new(Header).required() {
		if golden, specified := features>>bit&1 != 0, strings.Contains(string(spec), fmt.Sprintf("| Required | %d |", bit)); !golden || !specified {
			t.Errorf("required feature %d: in a golden file: %t; specified: %t", bit, golden, specified)
		}
	}
}

func parsePath(path string) (*File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if filepath.Ext(path) == ".zst" {
		decoder, err := zstd.NewReader(nil)
		if err != nil {
			return nil, err
		}
		defer decoder.Close()
		if data, err = decoder.DecodeAll(data, nil); err != nil {
			return nil, err
		}
	}
	return Parse(data)
}
