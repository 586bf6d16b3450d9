package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	ahocorasick "github.com/BobuSumisu/aho-corasick"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/scan/bytefilter"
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
		byCase, byBoth := folding("case", builder.Options{FoldCase: true}), folding("both", builder.Options{FoldCase: true, FoldWidth: true})
		stick, lines := w.yardstick(), slices.Collect(bytes.Lines(text))
		byLine := mustNotAllocate(scanningEach(d, lines, stick.want))
		longest := w.longest
		if longest == 0 {
			longest = countLongest(d, string(text))
		}
		whole := loader.ScanOptions{Words: true}
		t := race(*rounds, stick, scanning(d, text, loader.ScanOptions{}, stick.want),
			scanning(d, text, loader.ScanOptions{Mode: loader.Longest}, longest), byLine,
			scanning(d, text, whole, count(d, text, whole)), byCase, byBoth, appendingEach(d, [][]byte{text}, stick.want))
		mb := float64(len(text)) / 1e6
		row("%s | %s | %.0f | %.0f (%.2f) | %.0f (%.2f) | %.0f (%.2f) | %.0f (%.2f) | %.0f | %.2f (%.2f× the matches) | %.2f (%.2f×)", w.name, d.Info().Engine, mb/t[0],
			mb/t[1], t[0]/t[1], mb/t[7], t[0]/t[7], mb/t[2], t[0]/t[2], mb/t[3], t[0]/t[3], mb/t[4],
			t[1]/t[5], float64(byCase.want)/float64(stick.want), t[1]/t[6], float64(byBoth.want)/float64(stick.want))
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

// benchEngines shows where each engine earns its place.
func benchEngines() {
	table("Engines, scan all: MB/s", "List", "Kernel", "Byte filter", "Symbol filter", "Threaded", "Wavefront", "Fail links")
	for _, w := range choose("en", "zh", "sparse", "tiny", "mixed", "dna", "en-5000") {
		words, text := w.words(), w.text()
		f := must(format.Parse(must(os.ReadFile(compile(w.name, builder.Options{}, words)))))
		var t layout.Trie
		check(t.Init(f))
		want, scanner := w.yardstick().want, new(scan.Scanner)
		for _, kernel := range slices.Backward(scan.Kernels) {
			engine := func(name string, present bool, set func(*scan.Plan)) contender {
				p := new(scan.Plan)
				p.Init(&t, new(payload.Payload), nil)
				p.Kernel, p.Bytes, p.SymbolFilter, p.Threaded = kernel, p.Bytes && name == "the byte filter", false, false
				if set(p); !present {
					return contender{}
				}
				return contender{name, want, func() (matches uint64) {
					scanner.Reset(p, scan.Options{})
					for whole, b := (scan.Text{Bytes: text, Final: true}), (scan.Batch{More: true}); b.More; matches += uint64(len(b.Hits)) {
						check(scanner.Next(&whole, &b))
					}
					return matches
				}}
			}
			t := race(*rounds,
				engine("the byte filter", bytefilter.MaySuit(f) && bytefilter.New(&t) != nil, func(p *scan.Plan) { p.Thrifty = false }),
				engine("the symbol filter", len(f.Filter.Cells) > 0, func(p *scan.Plan) { p.SymbolFilter = true }),
				engine("the threaded automaton", len(f.Table.Cells) > 0, func(p *scan.Plan) { p.Threaded = true }),
				engine("the wavefront", true, func(*scan.Plan) {}),
				engine("the fail links", true, func(p *scan.Plan) { p.StepBudget = 0 }))
			mb := float64(len(text)) / 1e6
			row("%s | %v | %.0f | %.0f | %.0f | %.0f | %.0f", w.name, kernel.Name, mb/t[0], mb/t[1], mb/t[2], mb/t[3], mb/t[4])
		}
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
