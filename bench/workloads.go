package main

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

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

func (w workload) wordsPath() string { return filepath.Join(*corpora, w.name+".words") }
func (w workload) textPath() string  { return filepath.Join(*corpora, w.textName+".txt") }

// words returns the list, in its shuffled order.
func (w workload) words() (words []string) {
	if w.name != "dna" {
		return strings.Split(strings.TrimSuffix(string(must(os.ReadFile(w.wordsPath()))), "\n"), "\n")
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		words = append(words, string(bases(random, 7+random.IntN(8))))
	}
	return slices.Compact(slices.Sorted(slices.Values(words)))
}

func (w workload) text() []byte {
	if w.name != "dna" {
		return must(os.ReadFile(w.textPath()))
	}
	text := bases(rand.New(rand.NewPCG(2, 2)), 8_000_000)
	for i := 80; i < len(text); i += 81 {
		text[i] = '\n'
	}
	return text
}

func bases(random *rand.Rand, n int) []byte {
	text := make([]byte, n)
	for i := range text {
		text[i] = "ACGT"[random.IntN(4)]
	}
	return text
}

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
