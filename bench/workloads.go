package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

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
	{"fr", "fr", 0, 0},
	{"mixed", "en", 0, 0},
	{"dna", "dna", 0, 0},
	{"digests", "log", 0, 0},
	{"en-1", "en", 0, 0},
	{"en-5", "en", 0, 0},
	{"en-100", "en", 0, 0},
	{"en-5000", "en", 0, 0},
	{"en-50000", "en", 0, 0},
	{"names", "en", 0, 0},
	{"names-20000", "en", 0, 0},
	{"names-50000", "en", 0, 0},
	{"phrases", "en", 0, 0},
	{"zh-20000", "zh", 0, 0},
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

func workloadNamed(name string) workload {
	return workloads[slices.IndexFunc(workloads, func(w workload) bool { return w.name == name })]
}

func (w workload) dir() string {
	switch w.name {
	case "dna":
		return dnaDir()
	case "digests":
		return digestsDir()
	}
	return *corpora
}

// wordsPath gives, for a name such as en-100, a list of so many words drawn from the other.
func (w workload) wordsPath() string {
	whole, size, drawn := strings.Cut(w.name, "-")
	if w.name == "phrases" {
		return phrasesPath()
	} else if !drawn {
		return filepath.Join(w.dir(), w.name+".words")
	}
	path, words, n := filepath.Join(scratch, w.name+".words"), workloadNamed(whole).words(), must(strconv.Atoi(size))
	rand.New(rand.NewPCG(uint64(n), *seed)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	writeLines(path, words[:n], "")
	return path
}

func (w workload) textPath() string { return filepath.Join(w.dir(), w.textName+".txt") }
func (w workload) text() []byte     { return must(os.ReadFile(w.textPath())) }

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

// digestsDir writes 200,000 SHA-256 digests in hex, and a 16 MB log in which each line
// has a digest and one in a hundred has a listed one.
var digestsDir = sync.OnceValue(func() string {
	digest := func(i int) string { return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, i))) }
	random, words, lines := rand.New(rand.NewPCG(2, 2)), make([]string, 200_000), make([]string, 110_000)
	for i := range words {
		words[i] = digest(i)
	}
	for i := range lines {
		lines[i] = fmt.Sprintf("2024-03-%02dT%02d:%02d:%02dZ host%d scanner[%d]: file /srv/upload/%d.bin sha256=%s size=%d", 1+i%28, i%24, i%60, i%59,
			random.IntN(50), random.IntN(30000), i, digest(random.IntN(100*len(words))), random.IntN(1<<20))
	}
	writeLines(filepath.Join(scratch, "digests.words"), words, "")
	writeLines(filepath.Join(scratch, "log.txt"), lines, "")
	return scratch
})

// phrasesPath writes a million phrases of two or three words. One in fifty is taken from the English
// text, and the others are made of names, as people and places are.
var phrasesPath = sync.OnceValue(func() string {
	read := func(name string) string { return string(must(os.ReadFile(filepath.Join(*corpora, name)))) }
	random, phrases, names, text := rand.New(rand.NewPCG(5, 5)), map[string]bool{}, strings.Fields(read("names.words")), read("en.txt")
	prose := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	for len(phrases) < 1e6 {
		from := names
		if len(phrases)%50 == 0 {
			from = prose
		}
		at := random.IntN(len(from) - 2)
		words := slices.Clone(from[at : at+2+random.IntN(2)])
		for i := 1; i < len(words) && len(phrases)%50 != 0; i++ {
			words[i] = names[random.IntN(len(names))]
		}
		phrases[strings.Join(words, " ")] = true
	}
	path := filepath.Join(scratch, "phrases.words")
	writeLines(path, slices.Sorted(maps.Keys(phrases)), "")
	return path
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
