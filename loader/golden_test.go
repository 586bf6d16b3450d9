package loader_test

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/loader"
)

const goldenRoot = "../testdata/golden"

// answers is what spec/FORMAT.md says lies beside each golden file.
type answers struct {
	Binary, Scan bool
	Entries      []struct {
		Word      string
		Weight    int64
		Values    []string
		Condition format.Condition
	}
	Meta         map[string]string
	Top          []int
	Lookups      map[string]int
	Prefixes     map[string][2]int
	TextHex      string
	All, Longest [][3]int64
	Keys         string
	Covering     map[string][]int
}

func (a *answers) bytes(s string) string {
	if !a.Binary {
		return s
	}
	var raw []byte
	for _, char := range s {
		raw = append(raw, byte(char))
	}
	return string(raw)
}

// Every release must open these files and give these answers. If this test
// fails, mend the code: the files are never written again.
func TestGoldenFiles(t *testing.T) {
	for version, pinned := range map[string]string{
		"v1":   "10066d96d4423c8be3968b5e3ee266b9e0686003ff0717cb8c089a5e3f55cde2",
		"v1.1": "cd6e6b772e86eb9ef39830debb90d997acd5b4f341f32eb970cf00c424059942",
		"v1.2": "72d16faa55095aae0c1bd5f02cfc473c0e0857d41ce506d78a695e35c2077138",
	} {
		t.Run(version, func(t *testing.T) { checkGolden(t, filepath.Join(goldenRoot, version), pinned) })
	}
}

func checkGolden(t *testing.T, goldenDir, pinned string) {
	sums := must(os.ReadFile(filepath.Join(goldenDir, "SHA256SUMS")))
	if got := fmt.Sprintf("%x", sha256.Sum256(sums)); got != pinned {
		t.Fatalf("the list of golden files has changed: %s", got)
	}
	for line := range strings.Lines(string(sums)) {
		sum, name, _ := strings.Cut(strings.TrimSpace(line), "  ")
		data := must(os.ReadFile(filepath.Join(goldenDir, name)))
		if fmt.Sprintf("%x", sha256.Sum256(data)) != sum {
			t.Fatalf("%s has changed", name)
		}
		if dict, isAnswers := strings.CutSuffix(name, ".json"); isAnswers {
			var want answers
			check(json.Unmarshal(data, &want))
			t.Run(dict, func(t *testing.T) {
				for _, expand := range []loader.Expansion{loader.ExpandNever, loader.ExpandAtOpen} {
					d := must(loader.Options{Verify: true, Expand: expand}.Open(filepath.Join(goldenDir, dict)))
					if want.checkEntries(t, d); want.Keys == "" {
						want.checkWords(t, d)
					} else {
						want.checkRules(t, d)
					}
					check(d.Close())
				}
			})
		}
	}
}

func (a *answers) checkEntries(t *testing.T, d *loader.Dict) {
	if info := d.Info(); info.Binary != a.Binary || info.Domains != (a.Keys == "domain") || info.Addresses != (a.Keys == "ip") || info.Words != len(a.Entries) || !maps.Equal(info.Meta, a.Meta) {
		t.Fatalf("got %+v", info)
	}
	for id, e := range a.Entries {
		equal(t, "Entry", []loader.Entry{must(d.Entry(id))}, []loader.Entry{{ID: id, Word: a.bytes(e.Word), Weight: e.Weight}})
		var want []string
		for _, value := range e.Values {
			want = append(want, a.bytes(value))
		}
		equal(t, "Values", values(d, id), want)
		equal(t, "Condition", []format.Condition{must(d.Condition(id))}, []format.Condition{e.Condition})
	}
	var top []int
	for _, e := range collect(d.Top("")) {
		top = append(top, e.ID)
	}
	equal(t, "Top", top, a.Top)
}

func (a *answers) checkRules(t *testing.T, d *loader.Dict) {
	for query, want := range a.Covering {
		ids, last := []int{}, -1
		for _, m := range collect(d.Prefixes(query)) {
			ids, last = append(ids, m.ID), m.ID
		}
		equal(t, "Prefixes", ids, want, query)
		if id, _, err := d.Lookup(query); id != last || err != nil {
			t.Errorf("Lookup(%q) = %d, %v, want %d", query, id, err, last)
		}
	}
}

func (a *answers) checkWords(t *testing.T, d *loader.Dict) {
	if d.Info().NoScan == a.Scan {
		t.Fatalf("got %+v", d.Info())
	}
	for id, e := range a.Entries {
		a.Lookups[e.Word] = id
	}
	for prefix, want := range a.Prefixes {
		got := collect(d.Complete(a.bytes(prefix)))
		equal(t, "Complete", []int{got[0].ID, got[0].ID + len(got)}, want[:], prefix)
	}

	eachEngine(d, func(engine string) {
		for word, want := range a.Lookups {
			if id, _, err := d.Lookup(a.bytes(word)); id != want || err != nil {
				t.Errorf("%s: Lookup(%q) = %d, %v, want %d", engine, word, id, err, want)
			}
		}
		if !a.Scan {
			return
		}
		for mode, want := range map[loader.Mode][][3]int64{loader.All: a.All, loader.Longest: a.Longest} {
			var got [][3]int64
			for _, m := range collect(d.Scan(must(hex.DecodeString(a.TextHex)), loader.ScanOptions{Mode: mode})) {
				got = append(got, [3]int64{m.Start, m.End, int64(m.ID)})
			}
			equal(t, "Scan", got, want, engine, mode)
		}
	})
}

func TestSpecExplainsEveryByte(t *testing.T) {
	_, listing, _ := strings.Cut(string(must(os.ReadFile("../spec/FORMAT.md"))), "```hex")
	want := must(os.ReadFile(filepath.Join(goldenRoot, "v1", "tiny.dat")))
	got := make([]byte, len(want))
	for _, line := range regexp.MustCompile(`(?m)^([0-9a-f]{4}) ((?: [0-9a-f]{2})+)  `).FindAllStringSubmatch(listing, -1) {
		for i, pair := range strings.Fields(line[2]) {
			got[int(must(strconv.ParseUint(line[1], 16, 16)))+i] = byte(must(strconv.ParseUint(pair, 16, 8)))
		}
	}
	equal(t, "the listing", got, want)
}
