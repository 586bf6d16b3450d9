package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/blevesearch/vellum"
	"github.com/blevesearch/vellum/regexp"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func benchCompact() {
	table("The compact layout beside marisa: MB, seconds and ns", "List", "File", "marisa", "Ratio", "Pointer trie / file",
		"datc", "marisa-build", "Lookup", "marisa", "ID to word", "marisa")
	for _, w := range choose("en", "zh", "ja", "pl", "ru", "digests") {
		dat, peerFile := filepath.Join(scratch, "compact.dat"), filepath.Join(scratch, w.name+".marisa")
		peer := process(0, "marisa-build", "-o", peerFile, w.wordsPath())
		built := race(min(*rounds, 3), process(0, "datc", "--quiet", "--compact", "--no-trim", w.wordsPath(), "-o", dat), peer)

		words, d := w.words(), must(loader.Options{Verify: true}.Open(dat))
		_, rank, idSum := ranks(words)
		ids, size := make([]uint32, len(words)), uint64(0)
		for i, word := range words {
			ids[i], size = rank[word], size+uint64(len(word))
		}
		var lookup, spell func() uint64
		if peer.run != nil {
			lookup, spell = marisa(peerFile, words, ids)
		}
		var word []byte
		t := race(*rounds, lookingUp(d, words, idSum), contender{"marisa's lookup", uint64(len(words)), lookup},
			contender{"AppendWord", size, func() (sum uint64) {
				for _, id := range ids {
					word = must(d.AppendWord(word[:0], int(id)))
					sum += uint64(len(word))
				}
				return sum
			}}, contender{"marisa's reverse lookup", size, spell})
		ns := 1e9 / float64(len(words))
		row("%s | %.2f | %.2f | %.2f | %.0f | %.2f | %.2f | %.0f | %.0f | %.0f | %.0f", w.name, megabytes(dat), megabytes(peerFile), megabytes(dat)/megabytes(peerFile),
			pointerTrieSize(words)/megabytes(dat), built[0], built[1], t[0]*ns, t[1]*ns, t[2]*ns, t[3]*ns)
	}
}

func benchPayload() {
	table("Values and weights: MB, and ns for a random word's values", "List", "File", "Compact", "Values", "Compact")
	for _, list := range [][]string{{"raw-jieba.txt", "--format", "fields"}, {"raw-ipadic.csv", "--encoding", "euc-jp"}} {
		var sizes []float64
		var contenders []contender
		for i, flags := range [][]string{nil, {"--compact"}} {
			dat := filepath.Join(scratch, fmt.Sprint("payload", i))
			output("datc", slices.Concat([]string{"--quiet", filepath.Join(*corpora, list[0]), "-o", dat}, list[1:], flags)...)
			d := must(loader.Options{Verify: true}.Open(dat))
			read := func() (size uint64) {
				for i := range 20_000 {
					for value, err := range d.Values(i * 7919 % d.Len()) {
						size += uint64(len(must(value, err)))
					}
				}
				return size
			}
			sizes, contenders = append(sizes, megabytes(dat)), append(contenders, contender{"Values", read(), read})
		}
		contenders[1].want = contenders[0].want
		t := race(*rounds, contenders...)
		row("%s | %.1f | %.2f | %.0f | %.0f", list[0], sizes[0], sizes[1], t[0]*1e9/20_000, t[1]*1e9/20_000)
	}
}

func benchExpand() {
	table("Scanning a compact file", "List", "Open and Close, µs", "Expanding, s", "datc, s", "In place, MB/s", "Expanded, MB/s")
	for _, w := range choose("en", "zh", "sparse") {
		path, text := compile("compact", builder.Options{Compact: true}, w.words()), w.text()[:2_000_000]
		opening := func(expand loader.Expansion) contender {
			return contender{"Open", 0, func() uint64 { return must(uint64(0), must(loader.Options{Expand: expand}.Open(path)).Close()) }}
		}
		want := count(open("array", builder.Options{}, w.words()), text, loader.ScanOptions{})
		t := race(*rounds, opening(loader.ExpandAtOpen), process(0, "datc", "--quiet", w.wordsPath(), "-o", filepath.Join(scratch, "plain.dat")),
			scanning(must(loader.Open(path)), text, loader.ScanOptions{}, want),
			scanning(must(loader.Options{Expand: loader.ExpandAtOpen}.Open(path)), text, loader.ScanOptions{}, want))
		row("%s | %.0f | %.3f | %.3f | %.0f | %.0f", w.name, race(100**rounds, opening(loader.ExpandNever))[0]*1e6, t[0], t[1], 2/t[2], 2/t[3])
	}
}

// fstSum sums the IDs, each plus one, of the words that an automaton accepts.
func fstSum(fst *vellum.FST, automaton vellum.Automaton, visit func(word []byte)) (sum uint64) {
	found, err := fst.Search(automaton, nil, nil)
	for ; err == nil; err = found.Next() {
		word, id := found.Current()
		visit(word)
		sum += id + 1
	}
	if !errors.Is(err, vellum.ErrIteratorDone) {
		check(fmt.Errorf("vellum: %w", err))
	}
	return sum
}

func benchMatch() {
	table("Regular expressions on en, compiling included: µs", "Pattern", "Matches", "datdict", "Compact", "vellum")
	words := workload{name: "en"}.words()
	array, compact := open("array", builder.Options{}, words), open("compact", builder.Options{Compact: true}, words)
	fst := newFST(slices.Sorted(slices.Values(words)))
	for _, pattern := range []string{"un.*able", "[bc]a.{2}s", "qu[aeiou]+.*", ".*ology"} {
		matches := 0
		want := fstSum(fst, must(regexp.New(pattern)), func([]byte) { matches++ })
		matching := func(d *loader.Dict) contender {
			return contender{"Matching", want, func() (sum uint64) {
				for e, err := range d.Matching(pattern) {
					sum += must(uint64(e.ID)+1, err)
				}
				return sum
			}}
		}
		t := race(4**rounds, matching(array), matching(compact),
			contender{"vellum", want, func() uint64 { return fstSum(fst, must(regexp.New(pattern)), func([]byte) {}) }})
		row("`%s` | %d | %.0f | %.0f | %.0f", pattern, matches, t[0]*1e6, t[1]*1e6, t[2]*1e6)
	}
}
