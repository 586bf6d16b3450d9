//go:build linux || darwin

package scan

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/symbols"
)

// eachEdge runs test for each vector kernel and each start of a text, which it puts right after
// a page that faults and then right before one.
func eachEdge(t *testing.T, text string, test func(k *Kernel, text []byte)) {
	if len(Kernels) == 1 {
		t.Skip("this machine has only plain Go")
	}
	page := os.Getpagesize()
	region, err := unix.Mmap(-1, 0, 3*page, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		t.Fatal(err)
	}
	defer func() {
		if err := unix.Munmap(region); err != nil {
			t.Error(err)
		}
	}()
	room := region[page : 2*page]
	if err := unix.Mprotect(room, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	for _, k := range Kernels[:len(Kernels)-1] {
		for size := 1; size <= len(text); size++ {
			for _, edge := range [][]byte{room[:size], room[page-size:]} {
				copy(edge, text)
				test(k, edge)
			}
		}
	}
}

// checkDecoded decodes a text with a kernel, and compares each symbol that is not 0 and its
// extent with what the table gives one character at a time.
func checkDecoded(t *testing.T, k *Kernel, w *work, table *symbols.Table, text []byte) {
	n := 0
	for at := 0; at < len(text); {
		if at, n = k.decode(w, table, text, at, n); at < len(text) {
			symbol, size := table.Next(symbols.String(text[at:]))
			w.symbols[n], w.offsets[n], at, n = symbol, uint16(at), at+size, n+1
		}
	}
	w.offsets[n] = uint16(len(text))
	var got, want [][3]int
	for i, symbol := range w.symbols[:n] {
		if symbol != 0 {
			got = append(got, [3]int{int(symbol), int(w.offsets[i]), int(w.offsets[i+1])})
		}
	}
	for at := 0; at < len(text); {
		symbol, size := table.Next(symbols.String(text[at:]))
		if symbol != 0 {
			want = append(want, [3]int{int(symbol), at, at + size})
		}
		at += size
	}
	same(t, k.Name+"'s symbols of "+string(text), got, want)
}

// alphabet has the first and the last character of each size.
const alphabet = "a\x01\x7F\u0080é\u07FF\u0800地\uFFFF\U00010000"

func TestDecodeAtTheEndsOfPages(t *testing.T) {
	table, w := &compileTrie(t, builder.Options{}, []string{alphabet}).Symbols, new(work)
	for _, text := range []string{strings.Repeat("a", 100), strings.Repeat("地", 40), strings.Repeat("é地a", 20)} {
		eachEdge(t, text, func(k *Kernel, text []byte) { checkDecoded(t, k, w, table, text) })
	}
}

// A vector decoder checks the bytes at the seams of its chunks in other ways than the rest.
func TestDecodeAtEveryPlaceOfAChunk(t *testing.T) {
	table, w := &compileTrie(t, builder.Options{}, []string{alphabet}).Symbols, new(work)
	odd := append(strings.Split(alphabet, ""), "\x80", "\xBF\xBF", "\xC3", "\xC3\xA9\xA9", "\xC1\xA1", "\xC0\x81", "\xE5", "\xE5\x9C",
		"\xE5\x9C\xB0\xB0", "\xE0\x83\xA9", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF5\x9C\xB0", "\xFF\xFF")
	for _, k := range Kernels {
		for _, around := range []string{"a", "é", "地"} {
			for _, middle := range odd {
				for at := range 67 {
					before := strings.Repeat("a", at%len(around)) + strings.Repeat(around, at/len(around))
					checkDecoded(t, k, w, table, []byte(before+middle+strings.Repeat(around, 80/len(around))))
				}
			}
		}
	}
}

func TestClassifyAtTheEndsOfPages(t *testing.T) {
	eachEdge(t, strings.Repeat("www.example.test [2001:db8::1] ", 7), func(k *Kernel, text []byte) {
		var got, want planes
		k.classify(&got, text, addressSets)
		Go.classify(&want, text, addressSets)
		same(t, "planes", got[:], want[:])
	})
}

// The lists get shuffles alone, then grams at strides of 4, 2 and 1, and then a Bloom filter.
func TestMarkAtTheEndsOfPages(t *testing.T) {
	for _, list := range []struct{ count, size int }{{3, 9}, {100, 9}, {300, 7}, {300, 5}, {300, 4}, {300, 16}} {
		words := make([]string, list.count)
		for i := range words {
			words[i] = string([]rune{'a' + rune(i%26), 'a' + rune(i/26)}) + "quizzicalwaltz"[:list.size-2]
		}
		f := bytefilter.New(compileTrie(t, builder.Options{}, words))
		eachEdge(t, strings.Repeat(words[2], 270/list.size), func(k *Kernel, text []byte) {
			marks := make([]uint64, (len(text)+bytefilter.Block-1)/bytefilter.Block)
			f.Mark(k.bytes, marks, text)
			for at := 0; at+list.size <= len(text); at += list.size {
				if marks[at/bytefilter.Block]>>(at%bytefilter.Block)&1 == 0 {
					t.Fatalf("%s misses the word at %d of %q", k.Name, at, text)
				}
			}
		})
	}
}

func TestSketchAtTheEndsOfPages(t *testing.T) {
	f := bytefilter.New(compileTrie(t, builder.Options{FoldAccents: true, IgnorePunct: true}, []string{"cafe"}))
	sketch := func(k *Kernel, text []byte) []byte {
		blocks := make([]uint64, bytefilter.Blocks(len(text)))
		used, _ := f.Look(k.bytes, blocks, text)
		sketch, _, _ := f.Sketch(k.bytes, make([]byte, len(text)+bytefilter.Slack), blocks, used, text)
		return sketch
	}
	eachEdge(t, strings.Repeat("c-a-f-e, ", 15)+"café", func(k *Kernel, text []byte) {
		same(t, "sketches", sketch(k, text), sketch(Go, text))
	})
}
