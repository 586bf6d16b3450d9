package main

import (
	"math/rand/v2"
	"os"
	"slices"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/loader"
)

// tunable is a dictionary whose scans can be tuned, and a text.
type tunable struct {
	trie layout.Trie
	text []byte
	want uint64
}

func newTunable(opts builder.Options, words []string, text []byte) *tunable {
	path := compile("tunable", opts, words)
	t := &tunable{text: text, want: count(must(loader.Open(path)), text, loader.ScanOptions{})}
	check(t.trie.Init(must(format.Parse(must(os.ReadFile(path))))))
	return t
}

// scanning finds all matches, without handing them over. It has no run if tune fails.
func (t *tunable) scanning(name string, tune func(*scan.Tuning) bool) contender {
	p, scanner := new(scan.Plan), new(scan.Scanner)
	if p.Init(&t.trie, new(payload.Payload), nil); !tune(&p.Tuning) {
		return contender{}
	}
	return contender{name, t.want, func() (matches uint64) {
		scanner.Reset(p, scan.Options{})
		for whole, b := (scan.Text{Bytes: t.text, Final: true}), (scan.Batch{More: true}); b.More; matches += uint64(len(b.Hits)) {
			check(scanner.Next(&whole, &b))
		}
		return matches
	}}
}

// benchEngines shows where each engine earns its place.
func benchEngines() {
	table("Engines, scan all: MB/s", "List", "Kernel", "Byte filter", "Symbol filter", "Threaded", "Wavefront", "Fail links")
	measure := func(name string, t *tunable) {
		hasFilter := bytefilter.MaySuit(t.trie.File) && bytefilter.New(&t.trie) != nil
		for _, kernel := range slices.Backward(scan.Kernels) {
			only := func(name string, turnOn func(to *scan.Tuning, file scan.Tuning) bool) contender {
				return t.scanning(name, func(to *scan.Tuning) bool {
					file := *to
					to.Kernel, to.Bytes, to.SymbolFilter, to.Threaded = kernel, false, false, false
					return turnOn(to, file)
				})
			}
			times := race(*rounds,
				only("the byte filter", func(to *scan.Tuning, _ scan.Tuning) bool { to.Bytes, to.Thrifty = hasFilter, false; return to.Bytes }),
				only("the symbol filter", func(to *scan.Tuning, file scan.Tuning) bool {
					to.SymbolFilter = file.SymbolFilter
					return to.SymbolFilter
				}),
				only("the threaded automaton", func(to *scan.Tuning, file scan.Tuning) bool { to.Threaded = file.Threaded; return to.Threaded }),
				only("the wavefront", func(*scan.Tuning, scan.Tuning) bool { return true }),
				only("the fail links", func(to *scan.Tuning, _ scan.Tuning) bool { to.StepBudget = 0; return true }))
			mb := float64(len(t.text)) / 1e6
			row("%s | %v | %.0f | %.0f | %.0f | %.0f | %.0f", name, kernel.Name, mb/times[0], mb/times[1], mb/times[2], mb/times[3], mb/times[4])
		}
	}
	for _, w := range choose("en", "zh", "sparse", "tiny", "mixed", "dna", "en-5000") {
		measure(w.name, newTunable(builder.Options{}, w.words(), w.text()))
	}
	for _, w := range choose("tiny") {
		measure("tiny, case,unicode, on decomposed French", newTunable(byUnicode.options, w.words(), must(os.ReadFile(changedTexts()[1]))))
	}
	for _, w := range choose("en") { // too many for the byte filter, and too short for its Bloom filter
		words := slices.DeleteFunc(w.words(), func(word string) bool { return len(word) < 7 })
		measure("50,000 of en, of 7 letters or more", newTunable(builder.Options{}, words[:50_000], w.text()))
	}
}

// benchDefeat scans texts that are made to pass the byte filter, or to end its sketches.
func benchDefeat() {
	table("Texts made to defeat the byte filter: times the time without it", "List", "Folding", "Words cut short", "Now and then", "A mark every 600 bytes", "Letters that need a look")
	for _, w := range choose("en-5", "en-100", "en-5000") {
		words, random := w.words(), rand.New(rand.NewPCG(4, 4))
		cutShort := func(size int) (text []byte) {
			for len(text) < size {
				word := words[random.IntN(len(words))]
				text = append(text, word[:len(word)-1]...)
			}
			return text
		}
		repeat := func(part func() []byte) (text []byte) {
			for len(text) < 4e6 {
				text = append(text, part()...)
			}
			return text
		}
		texts := [][]byte{
			cutShort(4e6),
			// The filter pays often enough never to rest.
			repeat(func() []byte { return append(cutShort(4000), make([]byte, 9000)...) }),
			repeat(func() []byte { return append(slices.Concat(cutShort(100), make([]byte, 500)), "e\u0301"...) }),
			repeat(func() []byte { return append(cutShort(1), "      é…  ｅ      "...) }),
		}
		for _, f := range []folding{byCase, ignoring} {
			cells := []any{w.name, f.name}
			for _, text := range texts {
				t := newTunable(f.options, words, text)
				times := race(*rounds, t.scanning("with the filter", func(*scan.Tuning) bool { return true }),
					t.scanning("without it", func(to *scan.Tuning) bool { to.Bytes = false; return true }))
				cells = append(cells, times[0]/times[1])
			}
			row("%s | %s | %.2f | %.2f | %.2f | %.2f", cells...)
		}
	}
}
