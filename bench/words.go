package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

var longestWords = loader.ScanOptions{Mode: loader.Longest, Words: true}

func benchWords() {
	table("The longest whole words: MB/s (times the last release)", "List", "Compiled with", "Whole text", "A call a line", "ScanBatch")
	wildcards := byCase
	wildcards.name, wildcards.options.Wildcards = "case, wildcards", true
	for _, w := range choose("names-20000", "names-50000", "phrases", "en", "fr", "ru", "zh", "en-5", "en-100", "en-5000") {
		for _, f := range []folding{byCase, byAccents, wildcards} {
			o := longestWords
			if o.Words = !f.options.Wildcards; !o.Words && w.name != "names-20000" && w.name != "names-50000" {
				continue
			}
			s, lines := w.folded(f), messages(w.text(), 0)
			whole, wholeBefore := s.contendersWith(o, w.textPath(), [][]byte{w.text()})
			byLine, byLineBefore := s.contendersWith(o, w.textPath(), lines)
			t := race(*rounds, whole, wholeBefore, byLine, byLineBefore, batching(s.dict, lines, o, byLine.want), releaseScanning(s.release, w.textPath(), inBatches, o, byLine.want))
			mb := megabytes(w.textPath())
			row("%s | %s | %.0f (%.2f) | %.0f (%.2f) | %.0f (%.2f)", w.name, f.name, mb/t[0], t[1]/t[0], mb/t[2], t[3]/t[2], mb/t[4], t[5]/t[4])
			s.release.close()
		}
	}
}

// wordPeers races the scan with what people use for whole words. On this text, their tests of a word's
// ends agree with datdict's.
func wordPeers() {
	table("The longest whole words in any case, beside peers: MB/s", "List", "A call for", "datdict", "daachorse, lower-casing and testing both ends", "Hyperscan with \\b, all whole words", "datdict / better peer")
	for _, w := range choose("names-20000", "names-50000", "phrases") {
		words, text := w.words(), w.text()
		d, peers, hs := open(w.name, byCase.options, words), w.crates("words"), func(...[]byte) func() uint64 { return nil }
		if w.name == "names-20000" { // it takes a minute to compile these, and far longer for more
			hs = hyperscanWords(words)
		}
		eachCut(text, func(name string, texts [][]byte) {
			ours := scanningEach(d, texts, longestWords, count(d, text, longestWords))
			t := race(*rounds, ours, peers.best("daachorse", texts, ours.want), contender{"Hyperscan", count(d, text, loader.ScanOptions{Words: true}), hs(texts...)})
			mb := megabytes(w.textPath())
			row("%s | %s | %.0f | %.0f | %.0f | %.2f", w.name, name, mb/t[0], mb/t[1], mb/t[2], better(t[1], t[2])/t[0])
			if w.name == "names-20000" {
				noteHeadline("20,000 names as whole words in any case, a call for "+name, mb, t, "daachorse", "Hyperscan")
			}
		})
		peers.close()
	}
}

func wordCommands() {
	table("Commands with -w and --fold case on 100 MB, whole process, one thread: MB/s (times the last release)", "List", "replace --mask", "grep -c", "grep -o")
	for _, w := range choose("names-20000", "names-50000") {
		dat, large := compile(w.name, byCase.options, w.words()), filepath.Join(scratch, "large.txt")
		check(os.WriteFile(large, bytes.Repeat(w.text(), 100e6/len(w.text())), 0o600))
		cells := []any{w.name}
		for _, job := range [][]string{{"replace", "--mask=*"}, {"grep", "-c"}, {"grep", "-o"}} {
			args := append(job, "-w", "--jobs=1", dat, large)
			want := output(releasedDatq(), args...)
			t := race(min(*rounds, 3), process(want, "datq", args...), process(want, releasedDatq(), args...))
			cells = append(cells, megabytes(large)/t[0], t[1]/t[0])
		}
		row("%s | %.0f (%.2f) | %.0f (%.2f) | %.0f (%.2f)", cells...)
	}
}

// wordDefeats scans texts on which classifying the bytes, and sifting the words, is all in vain.
func wordDefeats() {
	table("Whole words in texts made to defeat the fast path: times the time of the last release, for the text and for each line", "List", "Text", "case", "case,accents")
	for _, w := range choose("names-20000") {
		words, scans := w.words(), []foldedScan{w.folded(byCase), w.folded(byAccents)}
		random, path := rand.New(rand.NewPCG(6, 6)), filepath.Join(scratch, "defeat.txt")
		word := func() string { return words[random.IntN(len(words))] }
		for _, c := range []struct {
			name string
			part func() string
		}{
			{"Listed words", func() string { return word() + " " }},
			{"Words of one letter", func() string { return word()[:1] + " " }},
			{"Digits and dots", func() string { return "1." }},
			{"Numbers", func() string { return "123 " }},
			{"A mark on each letter", func() string { return word()[:1] + "\u0301" }},
			{"Words between emoji", func() string { return word() + "👍🏽" }},
			{"Scripts by turns", func() string { return word()[:1] + "é地" }},
			{"Letters and bytes that are not UTF-8", func() string { return word()[:1] + "\xE5" }},
			{"Invisible characters", func() string { return word() + strings.Repeat("\u00AD", 12) }},
			{"Another script", func() string { return "слово " }},
		} {
			var text []byte
			for line := 0; len(text) < 1e6; {
				if text = append(text, c.part()...); len(text) > line+60 {
					text, line = append(text, '\n'), len(text)
				}
			}
			path := path + c.name
			check(os.WriteFile(path, text, 0o600))
			cells := []any{w.name, c.name}
			for _, s := range scans {
				eachCut(text, func(_ string, texts [][]byte) {
					ours, release := s.contendersWith(longestWords, path, texts)
					t := race(*rounds, ours, release)
					cells = append(cells, t[0]/t[1])
				})
			}
			row("%s | %s | %.2f; %.2f | %.2f; %.2f", cells...)
		}
		for _, s := range scans {
			s.release.close()
		}
	}
}

// benchConditions shows that a condition is not tested at the cost of a match's length, nor for each
// of many words that end together.
func benchConditions() {
	table("1 MB of A: times the time without the condition", "Words", "Compiled with", "All", "Longest", "Count")
	text, ladder := bytes.Repeat([]byte("A"), 1<<20), func(star string) (words []string) {
		for n := 2; n < 100; n++ {
			words = append(words, strings.Repeat("A", n)+star)
		}
		return words
	}
	for _, c := range []struct {
		name, flag    string
		listed, plain []string
		opts          builder.Options
	}{
		{"A×1,000", "--exact-capitals", []string{strings.Repeat("A", 1000)}, []string{strings.Repeat("A", 1000)}, builder.Options{FoldCase: true, ExactCapitals: true}},
		{"AA … A×99", "--wildcards", ladder(""), ladder(""), builder.Options{FoldCase: true, Wildcards: true}},
		{"AA* … A×99*", "--wildcards", ladder("*"), ladder(""), builder.Options{FoldCase: true, Wildcards: true}},
	} {
		var all []contender
		for _, d := range []*loader.Dict{open("with", c.opts, c.listed), open("without", byCase.options, c.plain)} {
			every, longest := loader.ScanOptions{}, loader.ScanOptions{Mode: loader.Longest}
			want := count(d, text, every)
			all = append(all, scanning(d, text, every, want), scanning(d, text, longest, count(d, text, longest)), countingEach(d, []string{string(text)}, every, want))
		}
		t := race(*rounds, all...)
		row("%s | `%s` | %.2f | %.2f | %.2f", c.name, c.flag, t[0]/t[3], t[1]/t[4], t[2]/t[5])
	}
}
