package verify_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie/pack"
	"github.com/datdict/datdict/loader"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// pieces is a file without a double array, taken apart so that a test can put together
// one that the builder never writes.
type pieces struct {
	header  format.Header
	buckets []byte
	parts   map[string][][]byte // by section
}

func takeApart(t *testing.T, opts builder.Options, entries []builder.Entry) *pieces {
	path := filepath.Join(t.TempDir(), "a.dat")
	b := must(builder.New(context.Background(), path, opts))
	defer func() { must(0, b.Close()) }()
	for _, e := range entries {
		must(0, b.Add(e))
	}
	must(b.Finish())
	f := must(format.Parse(must(os.ReadFile(path))))
	p := &pieces{f.Header, f.Section("name-buckets"), map[string][][]byte{}}
	for _, s := range f.Sections {
		for parts := pack.ReadParts(f.Section(s.Name)); s.Name != "name-buckets" && !parts.Sound(); {
			p.parts[s.Name] = append(p.parts[s.Name], parts.Bytes())
		}
	}
	return p
}

// verify joins the pieces under right checksums.
func (p *pieces) verify() error {
	plan := format.Plan{Header: p.header, Extra: map[string][]byte{"name-buckets": p.buckets}}
	for name, parts := range p.parts {
		for _, part := range parts {
			plan.Extra[name] = append(binary.LittleEndian.AppendUint64(plan.Extra[name], uint64(len(part))), part...)
		}
	}
	data := make([]byte, plan.Size())
	must(plan.Create(data))
	must(0, format.Seal(data))
	_, err := loader.Options{Verify: true}.OpenBytes(data)
	return err
}

// rewrite passes the numbers of a part through change.
func rewrite(part *[]byte, change func([]uint64) []uint64) {
	numbers := pack.ReadParts(append(binary.LittleEndian.AppendUint64(nil, uint64(len(*part))), *part...)).Numbers(1 << 30)
	var list []uint64
	for i := range numbers.Len {
		list = append(list, numbers.At(i))
	}
	pool := scratch.NewPool("", 1<<30)
	w := pack.NewWriter(pool)
	pack.List(w, change(list))
	*part = slices.Clone(must(w.Bytes())[8:])
	must(0, pool.Close())
}

// Each change leaves a file that answers wrongly, or that two readers would read differently.
func TestFlawsBehindRightChecksums(t *testing.T) {
	compact, names := builder.Options{Compact: true, FoldCase: true}, builder.Options{Keys: builder.Domains}
	words := []builder.Entry{{Word: "He", Values: []string{"v"}}, {Word: "She", Weight: 1}}
	var weightless []builder.Entry
	for i := range 17 {
		weightless = append(weightless, builder.Entry{Word: fmt.Sprint(i), HasWeight: true})
	}
	for _, c := range []struct {
		name, section string
		opts          builder.Options
		entries       []builder.Entry
		change        func(p *pieces, parts [][]byte)
	}{
		{"a name in two records", "names", names, []builder.Entry{{Word: "a.test"}, {Word: "@@*.b.test"}}, func(p *pieces, parts [][]byte) {
			parts[3], p.buckets[1] = bytes.Replace(parts[3], []byte("b.test"), []byte("a.test"), 1), p.buckets[0]
		}},
		{"a leaf that has arcs", "automaton", compact, words, func(_ *pieces, parts [][]byte) { parts[5][0] |= 1 }},
		{"bits in the padding of the arcs", "automaton", compact, words, func(_ *pieces, parts [][]byte) { parts[6][len(parts[6])-1] = 1 }},
		{"an alias beyond 32 bits", "letters", compact, words, func(_ *pieces, parts [][]byte) {
			rewrite(&parts[2], func(list []uint64) []uint64 { list[0] += 1 << 32; return list })
		}},
		{"no winners", "packed-weights", compact, weightless[:2], func(_ *pieces, parts [][]byte) { parts[1] = nil }},
		{"groups whose starts fall", "packed-weights", compact, weightless, func(_ *pieces, parts [][]byte) { parts[0][18] = 1 }},
		{"a text without a size", "packed-values", compact, words, func(_ *pieces, parts [][]byte) { parts[4][0] = 0 }},
		{"a list of spellings", "packed-spellings", compact, words, func(_ *pieces, parts [][]byte) {
			rewrite(&parts[0], func([]uint64) []uint64 { return []uint64{1, 2} })
		}},
		{"a spelling that leaves its text", "packed-spellings", compact, words, func(_ *pieces, parts [][]byte) {
			parts[7] = append(parts[7], 9)
			rewrite(&parts[4], func(size []uint64) []uint64 { return []uint64{size[0] + 1} })
		}},
		{"a pair that composes to nothing", "folding", builder.Options{Compact: true, FoldUnicode: true}, words, func(_ *pieces, parts [][]byte) {
			rewrite(&parts[7], func(ends []uint64) []uint64 { ends[0] = 0; return ends })
		}},
	} {
		p := takeApart(t, c.opts, c.entries)
		if err := p.verify(); err != nil {
			t.Fatalf("before %s: %v", c.name, err)
		}
		c.change(p, p.parts[c.section])
		if err := p.verify(); !errors.Is(err, loader.ErrCorrupt) || !strings.Contains(err.Error(), "section "+c.section+":") {
			t.Errorf("%s: got %v, want damage in %s", c.name, err, c.section)
		}
	}
}
