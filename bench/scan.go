package main

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	ahocorasick "github.com/BobuSumisu/aho-corasick"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/loader"
)

// sink keeps the compiler from dropping what a caller would use.
var sink int64 //nolint:unused // only written

// count receives each match's start, end and ID, as a caller would.
func count(d *loader.Dict, text []byte, o loader.ScanOptions) (matches uint64) {
	var sum int64
	for m, err := range d.Scan(text, o) {
		check(err)
		matches++
		sum += m.Start + m.End + int64(m.ID)
	}
	sink += sum
	return matches
}

func scanning(d *loader.Dict, text []byte, o loader.ScanOptions, want uint64) contender {
	return contender{fmt.Sprintf("datdict %+v", o), want, func() uint64 { return count(d, text, o) }}
}

var yardstickPath = sync.OnceValue(func() string {
	path := filepath.Join(scratch, "yardstick")
	output("go", "build", "-o", path, "./yardstick")
	return path
})

// yardstick runs as a program of its own, so that nothing here can slow it.
func (w workload) yardstick() contender {
	run := func() (matches uint64) {
		var rate float64
		must(fmt.Sscan(string(must(command(yardstickPath(), w.wordsPath(), w.textPath()).Output())), &rate, &matches))
		selfTimed = megabytes(w.textPath()) / rate
		return matches
	}
	if w.all == 0 {
		w.all = run()
	}
	return contender{"the yardstick", w.all, run}
}

// countLongest counts the longest matches by asking for prefixes, not by scanning.
func countLongest(d *loader.Dict, text string) (matches uint64) {
	for text != "" {
		var end int64
		for m, err := range d.Prefixes(text) {
			end = must(m.End, err)
		}
		matches, text = matches+uint64(min(end, 1)), text[max(end, 1):]
	}
	return matches
}

func benchScan() {
	table("Scan on one core, "+scan.Kernels[0].Name+" kernel: MB/s (times the yardstick)",
		"List", "Engine", "Yardstick", "All", "Appending", "Longest", "A call a line", "Whole words", "Case folded / plain", "Case and width / plain")
	for _, w := range choose("en", "zh", "ja", "sparse", "tiny", "pl", "ru", "mixed", "dna") {
		words, text := w.words(), w.text()
		d := open(w.name, builder.Options{}, words)
		folding := func(name string, opts builder.Options) contender {
			folded := open(name, opts, words)
			return scanning(folded, text, loader.ScanOptions{}, count(folded, text, loader.ScanOptions{}))
		}
		cased, both := folding("case", builder.Options{FoldCase: true}), folding("both", builder.Options{FoldCase: true, FoldWidth: true})
		stick, lines := w.yardstick(), slices.Collect(bytes.Lines(text))
		byLine := mustNotAllocate(scanningEach(d, lines, loader.ScanOptions{}, stick.want))
		longest := w.longest
		if longest == 0 {
			longest = countLongest(d, string(text))
		}
		whole := loader.ScanOptions{Words: true}
		t := race(*rounds, stick, scanning(d, text, loader.ScanOptions{}, stick.want),
			scanning(d, text, loader.ScanOptions{Mode: loader.Longest}, longest), byLine,
			scanning(d, text, whole, count(d, text, whole)), cased, both, appendingEach(d, [][]byte{text}, loader.ScanOptions{}, stick.want))
		mb := float64(len(text)) / 1e6
		row("%s | %s | %.0f | %.0f (%.2f) | %.0f (%.2f) | %.0f (%.2f) | %.0f (%.2f) | %.0f | %.2f (%.2f× the matches) | %.2f (%.2f×)", w.name, d.Info().Engine, mb/t[0],
			mb/t[1], t[0]/t[1], mb/t[7], t[0]/t[7], mb/t[2], t[0]/t[2], mb/t[3], t[0]/t[3], mb/t[4],
			t[1]/t[5], float64(cased.want)/float64(stick.want), t[1]/t[6], float64(both.want)/float64(stick.want))
	}
}

func benchPeers() {
	table("Scan all beside peers: MB/s", "List", "datdict", "Hyperscan", "Ratio", "BobuSumisu/aho-corasick")
	for _, w := range choose("en", "zh", "ja", "sparse", "tiny", "ru", "mixed", "dna", "en-1", "en-5", "en-100", "en-5000", "zh-20000", "digests") {
		words, text := w.words(), w.text()
		want, inGo := w.yardstick().want, contender{}
		if w.name != "digests" { // its table would not fit the memory
			trie := ahocorasick.NewTrieBuilder().AddStrings(words).Build()
			inGo = contender{"aho-corasick", want, func() (matches uint64) {
				trie.Walk(text, func(_, _, _ int64) bool { matches++; return true })
				return matches
			}}
		}
		t := race(*rounds, scanning(open(w.name, builder.Options{}, words), text, loader.ScanOptions{}, want),
			contender{"Hyperscan", want, hyperscan(words)(text)}, inGo)
		mb := float64(len(text)) / 1e6
		row("%s | %.0f | %.0f | %.2f | %.0f", w.name, mb/t[0], mb/t[1], t[1]/t[0], mb/t[2])
	}
}

// benchRepeat shows that repetitive text costs the same however long the words.
func benchRepeat() {
	const n = 8_000_000
	text, longest := bytes.Repeat([]byte("a"), n), loader.ScanOptions{Mode: loader.Longest}
	table("8 MB of a: ms", "k", "a, a×k+b: all", "a, a×k+b: longest", "a … a×k: count", "a … a×k: longest", "and a×2k+b: longest")
	for _, k := range []uint64{200, 2000} {
		var words []string
		for i := range int(k) {
			words = append(words, strings.Repeat("a", i+1))
		}
		pair, ladder := open("pair", builder.Options{}, []string{"a", words[k-1] + "b"}), open("ladder", builder.Options{}, words)
		t := race(*rounds, scanning(pair, text, loader.ScanOptions{}, n), scanning(pair, text, longest, n),
			contender{"count", k*n - k*(k-1)/2, func() (total uint64) {
				for _, tally := range must(ladder.Count(bytes.NewReader(text), loader.ScanOptions{})) {
					total += uint64(tally.Count)
				}
				return total
			}}, scanning(ladder, text, longest, n/k),
			scanning(open("both", builder.Options{}, append(words, words[k-1]+words[k-1]+"b")), text, longest, n/k))
		row("%d | %.0f | %.0f | %.0f | %.0f | %.0f", k, t[0]*1e3, t[1]*1e3, t[2]*1e3, t[3]*1e3, t[4]*1e3)
	}
}

// benchOffsets shows that converting an offset does not cost the match's length.
func benchOffsets() {
	table("Offsets in characters: times the time in bytes", "Words", "Text", "Ratio")
	measure := func(list, name string, words []string, text []byte) {
		d := open("offsets", builder.Options{}, words)
		want := count(d, text, loader.ScanOptions{})
		t := race(*rounds, scanning(d, text, loader.ScanOptions{}, want), scanning(d, text, loader.ScanOptions{Offsets: loader.Chars}, want))
		row("%s | %s | %.2f", list, name, t[1]/t[0])
	}
	long := strings.Repeat("a", 10_000)
	measure("a×10,000", "a×100,000", []string{long}, bytes.Repeat([]byte(long), 10))
	measure("a, a×10,000", "a×100,000", []string{"a", long}, bytes.Repeat([]byte(long), 10))
	for _, w := range choose("en", "zh") {
		measure(w.name, w.textName, w.words(), w.text())
	}
}
