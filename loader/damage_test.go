package loader_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/patch"
)

// sample is a sound file, and a text and words that reach into it.
type sample struct {
	data  []byte
	text  string
	words []string
}

// samples have every section and both layouts between them.
func samples(t testing.TB) (all []sample) {
	for seed := range 36 {
		w := newWorld(seed)
		if seed%9 == 8 {
			w = foldingWorld(seed)
		}
		w.rows, w.opts.NoScan, w.opts.Compact = w.rows[:min(len(w.rows), 10)], seed == 23, seed >= 24
		all = append(all, sample{compileBytes(t, w.opts, w.rows), w.text(90), []string{"", w.rows[0].Word, w.query()}})
	}
	for _, compact := range []bool{false, true} {
		opts, rows := builder.Options{Keys: builder.Domains, Compact: compact}, bare("junk.test", "*.a.test", "@@ok.junk.test", "full:a.test", "bücher.test")
		all = append(all, sample{compileBytes(t, opts, rows), "see mx.junk.test, a.test or bücher.test", []string{"", "mx.junk.test", "a.test"}})
	}
	var networks []naive.Row
	for i, n := range strings.Fields("10.0.0.0/8 10.1.0.0/16 10.1.2.3 10.1.2.4 10.2.0.0/15 ::/0 2001:db8::/32 2001:db8::1 2001:db8::4/126") {
		networks = append(networks, naive.Row{Word: n, Values: []string{strings.Repeat("v", 1+i/8)}})
	}
	all = append(all, sample{compileBytes(t, builder.Options{Keys: builder.Addresses}, networks), "from 10.1.2.3 to [2001:db8::2]:80", []string{"", "10.1.2.5", "2001:db8::2"}})
	// Directories, shared states, and values that zstd has packed.
	rows := numbered(60)
	rows[7].Values = []string{strings.Repeat("a long value, ", 1300), "another"}
	all = append(all, sample{compileBytes(t, builder.Options{Compact: true}, rows), strings.Repeat("w00007 w00042 ", 8), []string{"", "w00007", "w0004"}})
	for _, compact := range []bool{false, true} {
		opts := builder.Options{Compact: compact, FoldCase: true, Wildcards: true, ExactCapitals: true, Meta: map[string]string{"licence": "MIT", "version": "1"}}
		all = append(all, sample{compileBytes(t, opts, bare("darn*", "*heck", "US", "*地铁*", "he")), strings.Repeat("darned check, US or us 地铁 ", 5), []string{"", "darn", "us"}})
	}
	return append(all, sample{must(os.ReadFile("../testdata/golden/v1/wide.dat")), strings.Repeat("ushers and 地铁 ", 5), []string{"", "he", "地铁"}})
}

// damage returns data with a few changes of one kind, most of them in a section
// chosen at random so that small sections get their share.
func damage(r *rand.Rand, data []byte) []byte {
	out := slices.Clone(data)
	sections := must(format.Parse(data)).Sections
	for bytes.Equal(out, data) {
		part := out
		if s := sections[r.IntN(len(sections))]; r.IntN(10) > 0 {
			part = out[s.Offset : s.Offset+s.Size]
		} else if r.IntN(2) == 0 {
			part = out[:sections[0].Offset]
		}
		kind := r.IntN(50)
		if kind == 0 {
			return append(out[:r.IntN(len(out))], make([]byte, r.IntN(2)*len(out)*2)...)
		}
		for range 1 + r.IntN(3)*r.IntN(8) {
			at := r.IntN(len(part))
			switch span := part[at:min(len(part), at+1+r.IntN(24))]; kind % 5 {
			case 0:
				span[0] = byte(r.Uint32())
			case 1:
				copy(span, bytes.Repeat([]byte{byte(r.IntN(2) * 0xFF)}, len(span)))
			case 2: // plausible values in the wrong place
				copy(span, part[min(len(part), r.IntN(len(part))&^7+at&7):])
			default:
				span[0] ^= 1 << r.IntN(8)
			}
		}
	}
	return out
}

// survive runs every query with every kernel. Each may be wrong or fail as
// corrupt, but what it gives must be safe for a caller to index with.
func survive(d *loader.Dict, s sample) (failure error) {
	allow := func(err error) {
		if err != nil && !errors.Is(err, loader.ErrCorrupt) && !errors.Is(err, loader.ErrNoScan) && !errors.Is(err, loader.ErrTooLarge) && !errors.Is(err, errors.ErrUnsupported) {
			failure = err
		}
	}
	inRange := func(m loader.Match, text string, err error) {
		if allow(err); err == nil && (m.Start < 0 || m.Start >= m.End || m.End > int64(len(text)) || m.ID < 0 || m.ID >= d.Len()) {
			failure = fmt.Errorf("%+v is out of range", m)
		}
	}
	for i, word := range s.words {
		id, ok, err := d.Lookup(word)
		if allow(err); ok {
			allow(firstError(d.Values(id)))
		}
		for m, err := range d.Prefixes(word) {
			inRange(m, word, err)
		}
		allow(firstError(d.Complete(word)))
		allow(firstError(d.Top(word)))
		allow(firstError(d.Fuzzy(word, 3-i%3)))
		allow(firstError(d.FuzzySwaps(word, 1)))
		allow(firstError(d.CompleteFuzzy(word, 1+i%2)))
		allow(firstError(d.Matching([]string{".*", "[a地].?"}[i%2])))
		c := d.Cursor()
		for _, char := range word {
			c.Step(char)
		}
		allow(c.Err())
	}
	_, err := d.LookupBatch(nil, s.words)
	allow(err)
	for id := range min(d.Len(), 20) {
		allow(firstError(d.Values(id)))
	}
	_, err = patch.Digest(d)
	allow(err)
	allow(firstError(d.States()))
	allow(firstError(d.Merged()))

	e, turn := d.Engine(), int(crc32.ChecksumIEEE(s.data)%1000)
	chosen := *e
	for _, kernel := range scan.Kernels {
		d.UseKernel(kernel)
		e.FewWalks = 0
		_, _, err := d.Lookup(s.words[len(s.words)-1])
		allow(err)
		for _, accelerate := range []bool{true, false} {
			e.SymbolFilter, e.Threaded = accelerate && chosen.SymbolFilter, accelerate && chosen.Threaded
			e.Bytes, e.Thrifty = chosen.Bytes && turn%3 != 0, false
			for m, err := range d.ScanString(s.text, scanOptions[turn%4]) {
				inRange(m, s.text, err)
			}
			turn++
		}
	}
	matches, _, err := d.ScanBatchString(nil, nil, []string{s.text, s.text}, scanOptions[turn%4])
	allow(err)
	for _, m := range matches {
		inRange(m, s.text, nil)
	}
	// The rest run on short windows, and half the time on the fail links.
	e.Window, e.StepBudget = 32, turn/4%2*e.StepBudget
	text := func() io.Reader { return strings.NewReader(s.text) }
	for m, err := range d.ScanReader(text(), scanOptions[turn%4]) {
		inRange(m.Match, s.text, err)
	}
	_, err = d.Count(text(), loader.ScanOptions{})
	allow(err)
	_, err = d.Replace(io.Discard, text(), loader.ReplaceOptions{Words: turn%2 == 0, All: turn%3 == 0, Widen: turn%5 < 2})
	allow(err)
	allow(firstError(d.Grep(text(), loader.GrepOptions{Words: turn%2 == 0})))
	return failure
}

// believe checks that a file that passed Verify answers as its own words say.
func believe(t *testing.T, d *loader.Dict, s sample) {
	info := d.Info()
	if _, err := patch.Digest(d); err != nil {
		t.Fatalf("a verified file has no digest: %v", err)
	}
	if info.Domains || info.Addresses { // the rules must compile again, to themselves
		keys := map[bool]builder.Keys{true: builder.Domains, false: builder.Addresses}[info.Domains]
		again := openRules(t, builder.Options{}, keys, listRules(d)...)
		equal(t, "the rules", listRules(again), listRules(d))
		equal(t, "Scan", collect(d.ScanString(s.text, loader.ScanOptions{})), collect(again.ScanString(s.text, loader.ScanOptions{})))
		return
	}
	var rows []naive.Row
	for _, e := range collect(d.Complete("")) {
		rows = append(rows, naive.Row{Word: e.Word, Values: values(d, e.ID), Weight: e.Weight, HasWeight: true})
		if id, _, err := d.Lookup(e.Word); id != e.ID || err != nil {
			t.Fatalf("a verified file has %q at ID %d, but looks it up as %d, %v", e.Word, e.ID, id, err)
		}
	}
	if info.NoScan || info.HasConditions || slices.ContainsFunc(info.Sections, func(s loader.Section) bool { return s.Name == "folding" }) {
		return
	}
	// The alphabet may fold in a way of its own, so the reference is Prefixes.
	want := 0
	for at := range len(s.text) {
		want += len(collect(d.Prefixes(s.text[at:])))
	}
	eachEngine(d, func(engine string) {
		if got := len(collect(d.ScanString(s.text, loader.ScanOptions{}))); got != want {
			t.Fatalf("%s: a verified file of %v scans %d matches, not %d", engine, rows, got, want)
		}
	})
}

func checkDamaged(t *testing.T, s sample, mustReject bool) {
	d, err := loader.Options{MaxSize: 1 << 20, Expand: loader.Expansion(crc32.ChecksumIEEE(s.data) % 3)}.OpenBytes(s.data)
	if err == nil {
		if err = d.Verify(); err == nil && !mustReject {
			believe(t, d, s)
		}
		if failure := survive(d, s); failure != nil {
			t.Fatal(failure)
		}
	}
	if !errors.Is(err, loader.ErrCorrupt) && (mustReject || err != nil && !errors.Is(err, loader.ErrVersion) && !errors.Is(err, loader.ErrTooLarge)) {
		t.Fatalf("got %v, want ErrCorrupt", err)
	}
}

func TestRandomDamage(t *testing.T) {
	t.Parallel()
	all, r := samples(t), rand.New(rand.NewPCG(6, 6))
	for i := range rounds(100_000) {
		s := all[i%len(all)]
		s.data = damage(r, s.data)
		checkDamaged(t, s, true)
	}
}

// A damaged file may match across the byte that parts the texts of a batch.
func TestDamagedBatchStaysInsideEachText(t *testing.T) {
	t.Parallel()
	all, w := samples(t), newWorld(0)
	for i := range rounds(5000) {
		s := all[i%len(all)]
		d, err := loader.Options{MaxSize: 1 << 20}.OpenBytes(damage(w.Rand, s.data))
		if err != nil || d.Info().NoScan {
			continue
		}
		texts := w.cut(s.text[:min(len(s.text), 600)], 8)
		for _, kernel := range scan.Kernels {
			d.UseKernel(kernel)
			matches, ends, err := d.ScanBatchString(nil, []int{0}, texts, scanOptions[i%4])
			if err != nil && !errors.Is(err, loader.ErrCorrupt) {
				t.Fatal(err)
			}
			for j, end := range ends[1:] {
				for _, m := range matches[ends[j]:end] {
					if m.Start < 0 || m.Start >= m.End || m.End > int64(len(texts[j])) {
						t.Fatalf("round %d, %s kernel: %+v is outside %q", i, kernel.Name, m, texts[j])
					}
				}
			}
		}
	}
}

// Buckets are too large to be among the samples.
func TestDamagedBuckets(t *testing.T) {
	t.Parallel()
	rows, r := bare("0.0.0.0/1", "10.0.0.0/17"), rand.New(rand.NewPCG(8, 8))
	for i := range 9000 {
		rows = append(rows, naive.Row{Word: fmt.Sprintf("10.%d.%d.1", i/250, i%250)})
	}
	data := compileBytes(t, builder.Options{Keys: builder.Addresses}, rows)
	for range rounds(30) {
		s := sample{slices.Clone(data), "10.0.3.2 10.1.1.1 10.30.9.9 11.0.0.0", []string{"", "10.0.99.2"}}
		for range 5000 {
			s.data[256+r.IntN(len(data)-512)] = byte(r.Uint32())
		}
		checkDamaged(t, s, true)
	}
}

// With the checksums repaired, only the structural checks stand guard.
func TestResealedDamage(t *testing.T) {
	t.Parallel()
	all, r := samples(t), rand.New(rand.NewPCG(7, 7))
	for i := range rounds(20_000) {
		s := all[i%len(all)]
		if s.data = damage(r, s.data); format.Seal(s.data) == nil {
			checkDamaged(t, s, false)
		}
	}
}

// rewire damages a file as chance rarely would: whole sections of one value, and
// states and symbols that point at the edges of what is possible.
func rewire(w *world, data []byte, text string) {
	f := must(format.Parse(data))
	slot := func() uint32 { return pick(w, 0, format.Root, w.Uint32N(f.Slots), w.Uint32N(f.Slots)) }
	for range 1 + w.IntN(4) {
		switch w.IntN(4) * min(1, int(f.Slots)) {
		case 0:
			s, fill := pick(w, f.Sections...), pick(w, 0, 0xFF, w.Uint32())
			for at := s.Offset + w.Int64N(2)*8; at < s.Offset+s.Size; at, fill = at+1, bits.RotateLeft32(fill, 5) {
				data[at] = byte(fill)
			}
		case 1:
			f.Alphabet.SetSymbol(pick(w, []rune(text[:100])...), pick(w, slot(), 1<<31-1, 1<<31, 1<<32-1))
		default:
			at := slot()
			f.SetState(at, pick(w, slot(), at-min(at, 1), f.Units.Mask), pick(w, at, slot()), 0, w.IntN(2) == 0)
		}
	}
}

func TestRewiredFilesOnLongTexts(t *testing.T) {
	t.Parallel()
	all, w := samples(t), newWorld(1)
	for i := range rounds(1500) {
		s := all[min(i%(len(all)+5), len(all)-1)] // the wide one more often
		s.data, s.text = slices.Clone(s.data), strings.Repeat(s.text, 25)+strings.Repeat(s.words[1], 20)+strings.Repeat(s.words[1][:1], 500)
		rewire(w, s.data, s.text)
		check(format.Seal(s.data))
		checkDamaged(t, s, false)
	}
}

func FuzzOpen(f *testing.F) {
	for _, s := range samples(f) {
		f.Add(s.data, s.text, s.words[1])
	}
	f.Add(compileBytes(f, builder.Options{Compress: true}, bare("he", "she")), "ushers", "he")
	f.Fuzz(func(t *testing.T, data []byte, text, word string) {
		data = slices.Clone(data)
		_ = format.Seal(data) // a file too broken to seal goes in as it is
		checkDamaged(t, sample{data, text, []string{"", word}}, false)
	})
}

func TestEveryByteIsChecked(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		rows := []naive.Row{{Word: "Hers", Values: []string{"v"}, Weight: 3, HasWeight: true}, {Word: "she"}}
		data := compileBytes(t, builder.Options{Compact: opts.Compact, FoldCase: true, Wildcards: true, Meta: map[string]string{"k": "v"}}, rows)
		sections := must(format.Parse(data)).Sections
		for at := range data {
			data[at] ^= 0x10
			_, err := loader.Options{Verify: true}.OpenBytes(data)
			data[at] ^= 0x10
			want := ""
			for _, s := range sections {
				if int64(at) >= s.Offset && at < len(data)-8 {
					want = "section " + s.Name + ":"
				}
			}
			if !errors.Is(err, loader.ErrCorrupt) || !strings.Contains(err.Error(), want) {
				t.Fatalf("byte %d: got %v, want ErrCorrupt with %q", at, err, want)
			}
			if _, err := loader.OpenBytes(data[:at]); !errors.Is(err, loader.ErrCorrupt) {
				t.Fatalf("cut at %d: got %v", at, err)
			}
		}
	})
}

func TestVersions(t *testing.T) {
	sound := compileBytes(t, builder.Options{}, bare("he", "she"))
	for _, c := range []struct {
		name     string
		at       int
		value    byte
		readable bool
	}{
		{"a newer major version", 8, 2, false},
		{"an unknown required feature", 27, 0x40, false},
		{"a newer minor version", 10, 9, true},
		{"an unknown optional feature", 31, 0x40, true},
		{"an unknown section", 64 + 24*(int(binary.LittleEndian.Uint32(sound[20:]))-1), 99, true},
	} {
		data := slices.Clone(sound)
		data[c.at] = c.value
		check(format.Seal(data))
		d, err := loader.Options{Verify: true}.OpenBytes(data)
		if c.readable {
			if err != nil || len(collect(d.ScanString("she", loader.ScanOptions{}))) != 2 {
				t.Errorf("%s: %v", c.name, err)
			}
		} else if !errors.Is(err, loader.ErrVersion) || errors.Is(err, loader.ErrCorrupt) || !strings.Contains(err.Error(), "upgrade") {
			t.Errorf("%s: got %v, want ErrVersion", c.name, err)
		}
	}
}
