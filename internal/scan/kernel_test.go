package scan

import (
	"bytes"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/text/symbols"
)

// twins is a random case for one vector kernel, with a window's arrays for it and
// for plain Go.
type twins struct {
	*rand.Rand
	kernel    *Kernel
	trie      *layout.Trie
	words     [][]byte
	got, want *work
}

// eachCase runs test many times for each vector kernel and each of some golden files.
func eachCase(t *testing.T, test func(*testing.T, *twins)) {
	if len(Kernels) == 1 {
		t.Skip("this machine has only plain Go")
	}
	for _, name := range []string{"payload", "unicode", "wide", "filter", "fold"} {
		data, err := os.ReadFile("../../testdata/golden/v1/" + name + ".dat")
		if err != nil {
			t.Fatal(err)
		}
		f, err := format.Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		c := &twins{Rand: rand.New(rand.NewPCG(1, 1)), trie: new(layout.Trie), got: new(work), want: new(work)}
		if err := c.trie.Init(f); err != nil {
			t.Fatal(err)
		}
		for id := range f.Words {
			word, err := c.trie.Spell(nil, id)
			if err != nil {
				t.Fatal(err)
			}
			c.words = append(c.words, word)
		}
		for _, c.kernel = range Kernels[:len(Kernels)-1] {
			t.Run(name+"/"+c.kernel.Name, func(t *testing.T) {
				for range 100 {
					test(t, c)
				}
			})
		}
	}
}

// text mixes words with other characters, and at times with bytes that are not UTF-8.
func (c *twins) text() (text []byte) {
	others := []string{" ", "xyzzy ", "é", "ж", "中", "\uFFFF", "🍵", "\xC3", "\x80", "\xE0\x81\xA1", "\xC1\xA1", "\xED\xA0\x80"}[:1+c.IntN(12)]
	size := []int{c.IntN(70), c.IntN(MaxWindow), MaxWindow}[c.IntN(3)]
	for len(text) < size {
		text = append(append(text, c.words[c.IntN(len(c.words))]...), others[c.IntN(len(others))]...)
	}
	return text[:size]
}

// window gives both twins the symbols of one text, and returns how many.
func (c *twins) window() (n int) {
	for r := c.trie.Symbols.Read(string(c.text())); r.Next(); n++ {
		c.want.symbols[n] = r.Symbol
	}
	c.want.symbols[n] = 0
	c.got.symbols = c.want.symbols
	return n
}

// hits returns random hits in n symbols, shortest first as the wavefront gives them.
func (c *twins) hits(n int) (hits []Hit) {
	for length := 1; length <= 5; length++ {
		for start := 0; start+length <= n; start += 1 + c.IntN(2*length) {
			hits = append(hits, newSpan(start, start+length).hit(c.Uint32()))
		}
	}
	return hits
}

func same[T comparable](t *testing.T, what string, got, want []T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s differ from what is wanted:\n%v\n%v", what, got, want)
	}
}

// Decoders may stop at different places, so each runs to the end of the text.
func TestDecode(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		text, table := c.text(), &c.trie.Symbols
		decode := func(k *Kernel, w *work) (n, fast int) {
			for at := 0; ; n++ {
				before := at
				at, n = k.decode(w, table, text, at, n)
				if fast += at - before; at == len(text) {
					return n, fast
				}
				symbol, size := table.Next(string(text[at:min(at+4, len(text))]))
				w.symbols[n], w.offsets[n], at = symbol, uint16(at), at+size
			}
		}
		n, fast := decode(c.kernel, c.got)
		want, _ := decode(Go, c.want)
		// A bad sequence may be one symbol 0 or several.
		known := func(w *work, n int) (list [][3]uint32) {
			w.offsets[n] = uint16(len(text))
			for i, symbol := range w.symbols[:n] {
				if symbol != 0 {
					list = append(list, [3]uint32{symbol, uint32(w.offsets[i]), uint32(w.offsets[i+1])})
				}
			}
			return list
		}
		same(t, "symbols and their offsets", known(c.got, n), known(c.want, want))
		if utf8.Valid(text) && !bytes.Contains(text, []byte{0xF0}) && fast < len(text)-64 {
			t.Fatalf("the kernel decoded only %d of %d plain bytes", fast, len(text))
		}
	})
}

func TestNarrow(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		n := c.IntN(MaxWindow + 1)
		for i := range n {
			c.want.symbols[i] = c.Uint32()
		}
		c.got.symbols = c.want.symbols
		c.kernel.narrow(c.got, n)
		Go.narrow(c.want, n)
		same(t, "low bytes", c.got.lowBytes()[:n], c.want.lowBytes()[:n])
	})
}

func TestSeedAndStep(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		n, array := c.window(), &c.trie.Array
		at := &everyPlace
		if c.IntN(2) == 0 {
			at = new(places)
			for i := range at {
				at[i] = c.Uint64()
			}
		}
		got, want := c.kernel.seed(c.got, n, array.RootBase, at), Go.seed(c.want, n, array.RootBase, at)
		for gotHits, wantHits := 0, 0; ; {
			same(t, "slots", c.got.slots[:got], c.want.slots[:want])
			same(t, "parents", c.got.parents[:got], c.want.parents[:want])
			same(t, "spans", c.got.spans[:got], c.want.spans[:want])
			same(t, "hits", c.got.hits[:gotHits], c.want.hits[:wantHits])
			if want == 0 {
				break
			}
			got, gotHits = c.kernel.step(c.got, array, got, gotHits)
			want, wantHits = Go.step(c.want, array, want, wantHits)
		}
	})
}

func TestSortByEnd(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		n := c.IntN(MaxWindow + 1)
		hits := c.hits(n)
		c.kernel.sortByEnd(c.got, hits, n+1)
		Go.sortByEnd(c.want, hits, n+1)
		same(t, "ordered hits", c.got.ordered[:len(hits)], c.want.ordered[:len(hits)])
	})
}

func TestMarkStarts(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		n := c.window()
		hits := c.hits(n)
		c.kernel.markStarts(c.got, hits)
		Go.markStarts(c.want, hits)
		same(t, "marks", c.got.longestAt()[:n], c.want.longestAt()[:n])
	})
}

// Kernels cut a window into different parts, so the seams are mended first.
func TestRunCursors(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		table, n := &c.trie.File.Table, c.window()
		if len(table.Cells) == 0 {
			t.Skip("the file has no table")
		}
		same(t, "last states", []uint32{c.got.thread(c.kernel, table, n)}, []uint32{c.want.thread(Go, table, n)})
		same(t, "cells", c.got.cells()[:n], c.want.cells()[:n])
	})
}

func TestFind(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		if !c.trie.Array.Assembly {
			t.Skip("this processor looks words up in plain Go")
		}
		word := string(c.words[c.IntN(len(c.words))])
		for _, query := range []string{word, word[:c.IntN(len(word))], word + "\x80", string(c.text())} {
			got, gotDecided := c.trie.Array.FindFast(query)
			want, wantDecided := c.trie.Array.FindGo(query)
			if gotDecided != wantDecided || gotDecided && got != want {
				t.Fatalf("%q: got %d, %t; plain Go gives %d, %t", query, got, gotDecided, want, wantDecided)
			}
		}
	})
}

func TestNextSpecial(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		list, most := c.got.symbols[:c.IntN(100)], 1+c.Uint32N(symbols.Reserved)
		for i := range c.got.symbols[:120] {
			c.got.symbols[i] = c.Uint32N(150)
		}
		same(t, "indexes", []int{c.kernel.nextSpecial(list, most)}, []int{Go.nextSpecial(list, most)})
	})
}

func TestSqueeze(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		const space = 7
		want, i := &folding{out: c.IntN(9), carry: carry{afterSpace: c.IntN(2) == 0}}, c.IntN(9)
		for i := range 100 {
			want.raw[i], want.rawOffsets[i] = []uint32{symbols.Dropped, symbols.Transparent, space, space, 0, 9}[c.IntN(1+i%6)], uint16(3*i)
		}
		got, first, end := *want, want.out, i+1+c.IntN(64)
		gotLast, wantLast := c.kernel.squeeze(c.got, &got, i, end, space), Go.squeeze(c.want, want, i, end, space)
		same(t, "results", []int{gotLast, got.out, bit(got.afterSpace)}, []int{wantLast, want.out, bit(want.afterSpace)})
		same(t, "symbols", c.got.symbols[first:got.out], c.want.symbols[first:got.out])
		same(t, "offsets", c.got.offsets[first:got.out], c.want.offsets[first:got.out])
		for i := first; i < got.out; i++ {
			if c.got.symbols[i] != space {
				same(t, "ends", got.ends[i+1:i+2], want.ends[i+1:i+2])
			}
		}
	})
}

func TestClassify(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		text, sets := make([]byte, c.IntN(300)), c.Uint32()
		for i := range text {
			text[i] = byte(c.Uint32())
		}
		for _, classes := range []*classifier{tokenClassifier(sets), wordBytes, wideBytes} {
			var got, want planes
			c.kernel.classify(got[:], text, classes)
			Go.classify(want[:], text, classes)
			same(t, "planes", got[:], want[:])
		}
	})
}

func TestPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for size := range 140 {
		hits := make([]Hit, size)
		for i := range hits {
			hits[i] = newSpan(random.IntN(reach), 25*i+random.IntN(25)).hit(random.Uint32() >> 1)
		}
		for _, k := range Kernels {
			got, want, limit := make([]Match, size+9)[size%9:], make([]Match, size+9)[size%9:], 1<<40+random.Int64N(5000)
			if k.place(got, hits, -7, 1<<40, limit, size%2 == 0) != placeGo(want, hits, -7, 1<<40, limit, false) || !slices.Equal(got, want) {
				t.Fatalf("%s gives %v, want %v", k.Name, got, want)
			}
		}
	}
}
