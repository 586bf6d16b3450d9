//go:build linux || darwin

package scan

import (
	"strings"
	"testing"

	"github.com/datdict/datdict/internal/check/fence"
	"github.com/datdict/datdict/internal/check/layouts"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
)

// eachEdge runs test for each kernel and each start of a text, beside a page that faults.
func eachEdge(t *testing.T, text string, test func(k *Kernel, text []byte)) {
	for _, k := range Kernels {
		fence.Each(t, text, func(edge []byte) { test(k, edge) })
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
	table, w := &layouts.Array(t, []string{alphabet}, darray.Tuned).Symbols, new(work)
	for _, text := range []string{strings.Repeat("a", 100), strings.Repeat("地", 40), strings.Repeat("é地a", 20)} {
		eachEdge(t, text, func(k *Kernel, text []byte) { checkDecoded(t, k, w, table, text) })
	}
}

// A vector decoder checks the bytes at the seams of its chunks in other ways than the rest.
func TestDecodeAtEveryPlaceOfAChunk(t *testing.T) {
	table, w := &layouts.Array(t, []string{alphabet}, darray.Tuned).Symbols, new(work)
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
		k.classify(got[:], text, addressBytes)
		Go.classify(want[:], text, addressBytes)
		same(t, "planes", got[:], want[:])
	})
}

// The set passes each listed first word wherever it stands, and stops nearly all others.
func TestFirstWords(t *testing.T) {
	var p Plan
	p.Init(layouts.Array(t, []string{"new york", "abcdefghij", "x_1", "caf\u00E9"}, darray.Tuned), new(payload.Payload), nil)
	set := newFirstWords(&p)
	passes := map[string]bool{"new": true, "abcdefghzz": true, "x_1": true, "caf\u00E9": true, "york": false, "ne": false, "news": false, "abcdefg": false, "caf": false}
	for word, want := range passes {
		for pad := range 140 {
			eachEdge(t, strings.Repeat(" ", pad)+word, func(k *Kernel, text []byte) {
				if len(text) < max(keySize, pad+len(word)) {
					return
				}
				var room planes
				blocks := k.wordBlocks(room[:], text)
				blocks[pad/64][boundary.MayStart] = 1 << (pad % 64)
				if set.sift(k, blocks, text, len(text), true); (blocks[pad/64][boundary.MayStart] != 0) != want {
					t.Fatalf("%s: %q after %d spaces does not give %v", k.Name, word, pad, want)
				}
			})
		}
	}
}
