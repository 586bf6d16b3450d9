package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func scanningEach(d *loader.Dict, texts [][]byte, o loader.ScanOptions, want uint64) contender {
	return contender{"Scan for each text", want, func() (matches uint64) {
		for _, text := range texts {
			matches += count(d, text, o)
		}
		return matches
	}}
}

// appendingEach uses one slice again and again.
func appendingEach(d *loader.Dict, texts [][]byte, o loader.ScanOptions, want uint64) contender {
	var found []loader.Match
	return contender{"AppendMatches", want, func() (matches uint64) {
		for _, text := range texts {
			found = must(d.AppendMatches(found[:0], text, o))
			matches += uint64(len(found))
		}
		return matches
	}}
}

func batching(d *loader.Dict, texts [][]byte, o loader.ScanOptions, want uint64) contender {
	var found []loader.Match
	var ends []int
	return contender{"ScanBatch", want, func() (matches uint64) {
		for batch := range slices.Chunk(texts, 256) {
			var err error
			found, ends, err = d.ScanBatch(found[:0], ends[:0], batch, o)
			matches += uint64(must(ends[len(batch)-1], err))
		}
		return matches
	}}
}

// messages cuts a text into pieces of about a size, between characters; for 0, into lines.
func messages(text []byte, size int) (pieces [][]byte) {
	if size == 0 {
		return slices.Collect(bytes.Lines(text))
	}
	for len(text) > 0 {
		n := min(size, len(text))
		for n < len(text) && !utf8.RuneStart(text[n]) {
			n++
		}
		pieces, text = append(pieces, text[:n]), text[n:]
	}
	return pieces
}

func benchMessages() {
	table("A call for each short text, or for 256 of them: MB/s", "List", "Texts", "Scan", "AppendMatches", "Hyperscan", "Scan / Hyperscan", "ScanBatch", "ScanBatch / whole text")
	for _, w := range choose("en-1", "en-5", "en-100", "mixed", "en-5000", "sparse", "zh-20000", "digests", "en", "zh", "ja") {
		words, text := w.words(), w.text()
		d, peer := open(w.name, builder.Options{}, words), hyperscan(words)
		all := scanning(d, text, loader.ScanOptions{}, w.yardstick().want)
		for _, size := range []struct {
			name  string
			bytes int
		}{{"lines", 0}, {"30 B", 30}, {"200 B", 200}} {
			texts := messages(text, size.bytes)
			theirs, want := peer(texts...), all.want
			if size.bytes > 0 && theirs != nil { // some words are cut in two
				want = theirs()
			} else if size.bytes > 0 {
				want = scanningEach(d, texts, loader.ScanOptions{}, 0).run()
			}
			t := race(*rounds, scanningEach(d, texts, loader.ScanOptions{}, want), appendingEach(d, texts, loader.ScanOptions{}, want), contender{"Hyperscan", want, theirs}, batching(d, texts, loader.ScanOptions{}, want), all)
			mb := float64(len(text)) / 1e6
			row("%s | %s | %.0f | %.0f | %.0f | %.2f | %.0f | %.2f", w.name, size.name, mb/t[0], mb/t[1], mb/t[2], t[2]/t[0], mb/t[3], t[4]/t[3])
		}
	}
}

func benchFew() {
	table("grep -c for a few words in 200 MB, whole process, one thread: ms", "List", "datq", "GNU grep", "ripgrep", "Better peer / datq")
	for _, w := range choose("en-1", "en-5") {
		dat, list, large := compile(w.name, builder.Options{}, w.words()), w.wordsPath(), filepath.Join(scratch, "large.txt")
		// Each word is put in once, since grep takes no match for a failure.
		check(os.WriteFile(large, append(bytes.Repeat(w.text(), 13)[:200e6], must(os.ReadFile(list))...), 0o600))
		grep := []string{"-a", "-F", "-c", "-f", list, large}
		want := output("grep", grep...)
		t := race(*rounds, process(want, "datq", "grep", "--jobs", "1", "-c", dat, large), process(want, "grep", grep...),
			process(want, "rg", append([]string{"--no-config", "-j1"}, grep...)...))
		row("%s | %.0f | %.0f | %.0f | %.2f", w.name, t[0]*1e3, t[1]*1e3, t[2]*1e3, better(t[1], t[2])/t[0])
	}
}

// better returns the lesser time. The second may be NaN.
func better(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}
