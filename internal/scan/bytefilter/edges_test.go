//go:build linux || darwin

package bytefilter

import (
	"bytes"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/fence"
)

func eachEdge(t *testing.T, text string, test func(k Kernel, text []byte)) {
	for _, k := range testedKernels() {
		fence.Each(t, text, func(edge []byte) { test(k, edge) })
	}
}

// The lists get shuffles alone, then grams at strides of 4, 2 and 1, and then a Bloom filter.
func TestMarkAtTheEndsOfPages(t *testing.T) {
	for _, list := range []struct{ count, size int }{{3, 9}, {100, 9}, {300, 7}, {300, 5}, {300, 4}, {300, 16}} {
		words := make([]string, list.count)
		for i := range words {
			words[i] = string([]rune{'a' + rune(i%26), 'a' + rune(i/26)}) + "quizzicalwaltz"[:list.size-2]
		}
		f := New(compileTrie(t, builder.Options{}, words))
		eachEdge(t, strings.Repeat(words[2], 270/list.size), func(k Kernel, text []byte) {
			marks := make([]uint64, Blocks(len(text)))
			f.Mark(k, marks, text)
			for at := 0; at+list.size <= len(text); at += list.size {
				if marks[at/Block]>>(at%Block)&1 == 0 {
					t.Fatalf("kernel %d misses the word at %d of %q", k, at, text)
				}
			}
		})
	}
}

func TestSketchAtTheEndsOfPages(t *testing.T) {
	f := New(compileTrie(t, builder.Options{FoldAccents: true, IgnorePunct: true}, []string{"cafe"}))
	sketch := func(k Kernel, text []byte) []byte {
		blocks := make([]uint64, Blocks(len(text)))
		used, _ := f.Look(k, blocks, text)
		sketch, _, _ := f.Sketch(k, make([]byte, len(text)+Slack), blocks, used, text)
		return sketch
	}
	eachEdge(t, strings.Repeat("c-a-f-e, ", 15)+"café", func(k Kernel, text []byte) {
		if got, want := sketch(k, text), sketch(Go, text); !bytes.Equal(got, want) {
			t.Fatalf("kernel %d sketches %q, not %q", k, got, want)
		}
	})
}
