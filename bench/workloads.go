package main

import (
	"context"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// workload is a wordlist, a text, and how many matches other programs have found
// in it: 0 where the yardstick is the only witness.
type workload struct {
	name, textName string
	all, longest   uint64
}

var workloads = []workload{
	{"en", "en", 23_022_769, 2_507_883},
	{"zh", "zh", 1_503_930, 645_315},
	{"ja", "ja", 2_907_008, 1_170_864},
	{"sparse", "en", 90_138, 77_728},
	{"tiny", "en", 144, 144},
	{"pl", "en", 17_907_222, 0},
	{"ru", "ru", 0, 0},
	{"mixed", "en", 0, 0},
	{"dna", "dna", 0, 0},
}

// choose returns the named workloads, or all, that the -only flag allows.
func choose(names ...string) (chosen []workload) {
	for _, w := range workloads {
		if (len(names) == 0 || slices.Contains(names, w.name)) && (*only == "" || slices.Contains(strings.Split(*only, ","), w.name)) {
			chosen = append(chosen, w)
		}
	}
	return chosen
}

func (w workload) dir() string {
	if w.name == "dna" {
		return dnaDir()
	}
	return *corpora
}

func (w workload) wordsPath() string { return filepath.Join(w.dir(), w.name+".words") }
func (w workload) textPath() string  { return filepath.Join(w.dir(), w.textName+".txt") }
func (w workload) text() []byte      { return must(os.ReadFile(w.textPath())) }

// words returns the list, in its shuffled order.
func (w workload) words() []string {
	return strings.Split(strings.TrimSuffix(string(must(os.ReadFile(w.wordsPath()))), "\n"), "\n")
}

// dnaDir writes 2,000 random motifs and 8 MB of random bases.
var dnaDir = sync.OnceValue(func() string {
	random := rand.New(rand.NewPCG(1, 1))
	write := func(name string, count, shortest, spread int) {
		lines := map[string]bool{}
		for len(lines) < count {
			line := make([]byte, shortest+random.IntN(spread))
			for i := range line {
				line[i] = "ACGT"[random.IntN(4)]
			}
			lines[string(line)] = true
		}
		writeLines(filepath.Join(scratch, name), slices.Sorted(maps.Keys(lines)), "")
	}
	write("dna.words", 2000, 7, 8)
	write("dna.txt", 100_000, 79, 1)
	return scratch
})

// compile builds a dictionary and returns its path.
func compile(name string, opts builder.Options, words []string) string {
	entries := make([]builder.Entry, len(words))
	for i, word := range words {
		entries[i].Word = word
	}
	return compileEntries(name, opts, entries)
}

func compileEntries(name string, opts builder.Options, entries []builder.Entry) string {
	path := filepath.Join(scratch, name+".dat")
	b := must(builder.New(context.Background(), path, opts))
	for _, e := range entries {
		check(b.Add(e))
	}
	must(b.Finish())
	return path
}

func open(name string, opts builder.Options, words []string) *loader.Dict {
	return must(loader.Open(compile(name, opts, words)))
}
