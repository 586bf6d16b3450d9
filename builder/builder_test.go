package builder

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/memory/extsort"
	"github.com/datdict/datdict/loader"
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

// begin starts a build with the default thresholds, less what adjust changes.
func begin(t *testing.T, opts Options, adjust func(*Options, *tuning)) *Builder {
	opts.Memory = DefaultMemory
	thresholds := tuning{extsort.Config{Memory: 1 << 24, Jobs: 1, FanIn: 32}, darray.Tuned, compact.Tuned, route.ManyNetworks}
	if adjust != nil {
		adjust(&opts, &thresholds)
	}
	b := must(start(t.Context(), destination{path: filepath.Join(t.TempDir(), "out.dat")}, opts, thresholds))
	t.Cleanup(func() { check(b.Close()) })
	return b
}

func entry(row naive.Row) Entry {
	return Entry{Word: row.Word, Values: row.Values, Weight: row.Weight, HasWeight: row.HasWeight}
}

func finish(b *Builder, rows []naive.Row) []byte {
	for _, row := range rows {
		check(b.Add(entry(row)))
	}
	must(b.Finish())
	return must(os.ReadFile(b.output.path))
}

func randomWord(r *rand.Rand, most int) (word string) {
	chars := []string{"a", "b", "A", "é", "É", "地", "\x00", "🍵"}
	for range 1 + r.IntN(most) {
		word += chars[r.IntN(1+r.IntN(len(chars)))]
	}
	return word
}

func randomRows(r *rand.Rand, n int, payload bool) (rows []naive.Row) {
	for range n {
		row := naive.Row{Word: strings.Repeat("shared prefix of some length ", r.IntN(8)/7) + randomWord(r, 9)}
		if payload && r.IntN(2) == 0 {
			row.Values, row.Weight = []string{randomWord(r, 3), ""}, r.Int64N(2)*(r.Int64N(20)-10)
			row.HasWeight = row.Weight != 0 || r.IntN(2) == 0
		}
		rows = append(rows, row)
	}
	return rows
}

// agree checks a file against the reference.
func agree(t *testing.T, data []byte, opts Options, rows []naive.Row) {
	t.Helper()
	ref := naive.Dict{Folding: naive.Folding{FoldCase: opts.FoldCase, Binary: opts.Binary}}
	ref.Load(rows)
	d := must(loader.Options{Verify: true}.OpenBytes(data))
	if d.Len() != len(ref.Entries) {
		t.Fatalf("%d words, want %d", d.Len(), len(ref.Entries))
	}
	var text string
	for id, want := range ref.Entries {
		var values []string
		for value, err := range d.Values(id) {
			values = append(values, must(string(value), err))
		}
		found, _, err := d.Lookup(want.Word)
		if got := must(d.Entry(id)); must(found, err) != id || got.Word != want.Word || got.Weight != want.Weight || !slices.Equal(values, want.Values) {
			t.Fatalf("ID %d is %+v %q, found at %d; want %+v", id, got, values, found, want)
		}
		if id%100 == 0 {
			text += want.Word
		}
	}
	for _, mode := range []loader.Mode{loader.All, loader.Longest} {
		var got []naive.Match
		for m, err := range d.ScanString(text, loader.ScanOptions{Mode: mode}) {
			got = append(got, must(naive.Match(m), err))
		}
		if !slices.Equal(got, ref.Scan(text, mode == loader.Longest, false)) {
			t.Fatalf("wrong matches in mode %d", mode)
		}
	}
}

func TestBytesDoNotDependOnMemoryOrJobs(t *testing.T) {
	for seed := range uint64(18) {
		r := rand.New(rand.NewPCG(seed, 0))
		opts := Options{FoldCase: seed%3 == 1, Binary: seed%4 == 3, Compact: seed >= 12}
		rows := randomRows(r, 4000, seed%2 == 0)
		want := finish(begin(t, opts, nil), rows)
		agree(t, want, opts, rows)

		if seed%2 == 1 && !opts.FoldCase { // then order has no say either
			r.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		}
		b := begin(t, opts, func(o *Options, t *tuning) {
			o.Memory, t.sort = int64(seed%3)*40_000, extsort.Config{Memory: 4000, Jobs: 3, FanIn: 2 + int(seed%2)}
		})
		if got := finish(b, rows); !bytes.Equal(got, want) || b.sorter.Spills < 10 || b.sorter.Passes < 2 {
			t.Fatalf("seed %d: same bytes: %t, after %d spills and %d passes", seed, bytes.Equal(got, want), b.sorter.Spills, b.sorter.Passes)
		}
		if left := must(os.ReadDir(b.opts.TempDir)); len(left) != 1 {
			t.Fatalf("left behind: %v", left)
		}
	}
}

func TestWideUnitsAndOtherStretches(t *testing.T) {
	for seed := range uint64(6) {
		rows := randomRows(rand.New(rand.NewPCG(seed, 1)), 1+int(seed*seed)*100, true)
		data := finish(begin(t, Options{}, func(_ *Options, t *tuning) { t.array = darray.Tuning{Stretches: []uint32{1 << (2 * seed), 1}} }), rows)
		if !must(format.Parse(data)).Wide {
			t.Fatal("the units are not wide")
		}
		agree(t, data, Options{}, rows)
	}
}

func TestManyValuesOfOneWord(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var rows []naive.Row
	for range 5000 {
		rows = append(rows, naive.Row{Word: []string{"a", "b", "c"}[r.IntN(3)], Values: []string{randomWord(r, 4)}})
	}
	agree(t, finish(begin(t, Options{}, nil), rows), Options{}, rows)
}

func TestExcludeAndStats(t *testing.T) {
	b := begin(t, Options{FoldCase: true}, nil)
	check(b.Exclude("EARLY"))
	for _, word := range []string{"early", "kept", "Kept", "late", "Late", "keeper"} {
		check(b.Add(Entry{Word: word, Values: []string{word}}))
	}
	check(errors.Join(b.Exclude("late"), b.Exclude("late"), b.Exclude("never added")))
	stats := must(b.Finish())
	data := must(os.ReadFile(b.output.path))
	if want := (Stats{Words: 2, States: 9, Rows: 6, Merged: 2, Excluded: 2, Size: int64(len(data))}); stats != want {
		t.Errorf("got %+v, want %+v", stats, want)
	}
	agree(t, data, b.opts, []naive.Row{{Word: "kept", Values: []string{"kept", "Kept"}}, {Word: "keeper", Values: []string{"keeper"}}})
	if _, err := b.Finish(); err == nil || b.Add(Entry{Word: "more"}) == nil {
		t.Error("a finished Builder went on")
	}
}

func TestBadWords(t *testing.T) {
	b := begin(t, Options{}, nil)
	for _, word := range []string{"", "\xFF", strings.Repeat("a", format.MaxWordLen+1)} {
		if !errors.Is(b.Add(Entry{Word: word}), ErrBadWord) || !errors.Is(b.Exclude(word), ErrBadWord) {
			t.Errorf("%.10q was accepted", word)
		}
	}
	rows := []naive.Row{{Word: "good"}}
	agree(t, finish(b, rows), Options{}, rows)
}

// Folding makes this word half as long again.
func TestLongestWordAtLeastMemory(t *testing.T) {
	path, word := filepath.Join(t.TempDir(), "out.dat"), strings.Repeat("Ⱥ", format.MaxWordLen/2)
	b := must(New(t.Context(), path, Options{FoldCase: true, Memory: MinMemory}))
	var rows []naive.Row
	for char := 'a'; char < 'k'; char++ {
		rows = append(rows, naive.Row{Word: word + string(char)})
	}
	d := must(loader.Options{Verify: true}.OpenBytes(finish(b, rows)))
	if got := must(d.Entry(9)).Word; got != rows[9].Word {
		t.Errorf("the last word has %d bytes", len(got))
	}
}

func TestCompress(t *testing.T) {
	rows := randomRows(rand.New(rand.NewPCG(3, 3)), 500, true)
	packed := finish(begin(t, Options{Compress: true}, nil), rows)
	if !bytes.Equal(must(must(zstd.NewReader(nil)).DecodeAll(packed, nil)), finish(begin(t, Options{}, nil), rows)) {
		t.Error("the stream does not hold the plain file")
	}
}

func TestCancelAtEachStage(t *testing.T) {
	rows := randomRows(rand.New(rand.NewPCG(4, 4)), 2000, true)
	for _, stage := range []string{"sorting", "merging", "placing", "filling", "linking", "writing"} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		b := begin(t, Options{Progress: func(at string, _, _ int64) {
			if at == stage {
				cancel()
			}
		}}, func(o *Options, t *tuning) { o.Memory, t.sort.Memory = 0, 4000 })
		b.ctx = ctx
		check(os.WriteFile(b.output.path, []byte("old"), 0o600))
		for _, row := range rows {
			check(b.Add(entry(row)))
		}
		_, err := b.Finish()
		if left := must(os.ReadDir(b.opts.TempDir)); !errors.Is(err, context.Canceled) || len(left) != 1 || string(must(os.ReadFile(b.output.path))) != "old" {
			t.Errorf("%s: got %v, with %v left", stage, err, left)
		}
	}
}

func TestNewRefuses(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.dat")
	for _, c := range []struct {
		path string
		opts Options
		want string
	}{
		{dir, Options{}, "not a regular file"},
		{filepath.Join(dir, "absent", "out.dat"), Options{}, "out.dat"},
		{path, Options{TempDir: filepath.Join(dir, "absent")}, "temporary directory"},
		{path, Options{Memory: 1000}, "1 MiB"},
		{path, Options{Jobs: -1}, "jobs"},
		{path, Options{Binary: true, FoldWidth: true}, "width"},
	} {
		if _, err := New(t.Context(), c.path, c.opts); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%+v: got %v, want %q", c.opts, err, c.want)
		}
	}
}

func TestReplaceKeepsLinkAndMode(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOARCH == "wasm" {
		t.Skip("needs Unix links and modes")
	}
	target, link := filepath.Join(t.TempDir(), "real.dat"), filepath.Join(t.TempDir(), "link.dat")
	check(errors.Join(os.WriteFile(target, nil, 0o600), os.Chmod(target, 0o640), os.Symlink(target, link)))
	data := finish(must(New(t.Context(), link, Options{})), nil)
	if !bytes.Equal(must(os.ReadFile(target)), data) || must(os.Stat(target)).Mode().Perm() != 0o640 || must(os.Readlink(link)) != target {
		t.Error("the link or the mode was lost")
	}
}

func TestFinishAfterAPanicWritesNothing(t *testing.T) {
	for _, stage := range []string{"sorting", "merging", "placing", "writing"} {
		b := begin(t, Options{Progress: func(at string, _, _ int64) {
			if at == stage {
				stage = ""
				panic("mine")
			}
		}}, nil)
		check(errors.Join(os.WriteFile(b.output.path, []byte("old"), 0o600), b.Add(Entry{Word: "word"})))
		func() {
			defer func() { _ = recover() }()
			_, _ = b.Finish()
		}()
		if _, err := b.Finish(); err == nil || string(must(os.ReadFile(b.output.path))) != "old" || len(must(os.ReadDir(b.opts.TempDir))) != 1 {
			t.Errorf("a second Finish gave %v", err)
		}
	}
}

func TestOnly(t *testing.T) {
	b := begin(t, Options{FoldCase: true, Only: true}, nil)
	check(errors.Join(b.Keep("EARLY"), b.Keep("never added"), b.Keep("gone"), b.Exclude("gone")))
	for _, word := range []string{"early", "late", "Late", "other", "gone"} {
		check(b.Add(Entry{Word: word}))
	}
	check(errors.Join(b.Keep("late"), b.Keep("late")))
	if stats := must(b.Finish()); stats.Excluded != 2 || stats.Merged != 1 {
		t.Errorf("got %+v", stats)
	}
	agree(t, must(os.ReadFile(b.output.path)), b.opts, []naive.Row{{Word: "early"}, {Word: "late"}})
	agree(t, finish(begin(t, Options{Only: true}, nil), []naive.Row{{Word: "none is kept"}}), Options{}, nil)
	if begin(t, Options{}, nil).Keep("word") == nil {
		t.Error("Keep did nothing, in silence")
	}
}

func TestDirectoriesAndTablesOfEveryDensity(t *testing.T) {
	for seed := range uint64(6) {
		rows := randomRows(rand.New(rand.NewPCG(seed, 5)), 1000, false)
		agree(t, finish(begin(t, Options{Compact: true}, func(_ *Options, t *tuning) {
			t.compact = compact.Tuning{Directory: 1 << (3 * seed), Table: 1 << (15 - 3*seed)}
		}), rows), Options{}, rows)
	}
}
