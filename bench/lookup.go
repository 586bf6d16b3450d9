package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/blevesearch/vellum"
	"github.com/blevesearch/vellum/levenshtein"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func newFST(sorted []string) *vellum.FST {
	var data bytes.Buffer
	b := must(vellum.New(&data, nil))
	for id, word := range sorted {
		check(b.Insert([]byte(word), uint64(id)))
	}
	check(b.Close())
	return must(vellum.Load(data.Bytes()))
}

// lookingUp sums each word's ID times its place, so that every ID must be right.
func lookingUp(d *loader.Dict, words []string, want uint64) contender {
	return contender{"Lookup", want, func() (sum uint64) {
		for i, word := range words {
			id, _, err := d.Lookup(word)
			check(err)
			sum += uint64(id+1) * uint64(i+1)
		}
		return sum
	}}
}

func ranks(words []string) (sorted []string, ids map[string]uint32, sum uint64) {
	sorted, ids = slices.Sorted(slices.Values(words)), map[string]uint32{}
	for id, word := range sorted {
		ids[strings.Clone(word)] = uint32(id) // a real map's keys are not the queries' own bytes
	}
	for i, word := range words {
		sum += uint64(ids[word]+1) * uint64(i+1)
	}
	return sorted, ids, sum
}

func benchLookup() {
	table("Every word in random order, with its ID: ns", "List", "Lookup", "LookupBatch", "Go map", "vellum", "vellum / Lookup")
	for _, w := range choose("en", "zh", "ja", "sparse", "tiny", "pl", "ru") {
		words := w.words()
		d := open(w.name, builder.Options{}, words)
		sorted, ids, want := ranks(words)
		reader, keys := must(newFST(sorted).Reader()), bytes.Split(must(os.ReadFile(w.wordsPath())), []byte("\n"))[:len(words)]
		var batch []int
		t := race(*rounds, lookingUp(d, words, want),
			contender{"LookupBatch", want, func() (sum uint64) {
				for at := 0; at < len(words); at += len(batch) {
					batch = must(d.LookupBatch(batch[:0], words[at:min(at+1024, len(words))]))
					for i, id := range batch {
						sum += uint64(id+1) * uint64(at+i+1)
					}
				}
				return sum
			}},
			contender{"the map", want, func() (sum uint64) {
				for i, word := range words {
					sum += uint64(ids[word]+1) * uint64(i+1)
				}
				return sum
			}},
			contender{"vellum", want, func() (sum uint64) {
				for i, key := range keys {
					id, _, err := reader.Get(key)
					sum += must(id+1, err) * uint64(i+1)
				}
				return sum
			}})
		ns := 1e9 / float64(len(words))
		row("%s | %.1f | %.1f | %.1f | %.0f | %.1f", w.name, t[0]*ns, t[1]*ns, t[2]*ns, t[3]*ns, t[3]/t[0])
	}
}

func benchOpen() {
	table("Opening, and first answers", "List", "Open and Close, µs", "Verify, ms", "Count in one line, µs")
	for _, w := range choose("en", "pl") {
		words := w.words()
		path, line := compile(w.name, builder.Options{}, words), []byte("a short text against a huge dictionary")
		d := must(loader.Open(path))
		t := race(100**rounds, contender{"Open", uint64(len(words)), func() uint64 {
			d := must(loader.Open(path))
			return must(uint64(d.Len()), d.Close())
		}}, contender{"Count", count(d, line, loader.ScanOptions{}), func() (total uint64) {
			for _, tally := range must(d.Count(bytes.NewReader(line), loader.ScanOptions{})) {
				total += uint64(tally.Count)
			}
			return total
		}})
		verify := race(1, contender{"Verify", 0, func() uint64 { return must(uint64(0), d.Verify()) }})
		row("%s | %.0f | %.0f | %.0f", w.name, t[0]*1e6, verify[0]*1e3, t[1]*1e6)
	}
}

// benchCycles shows what closed dictionaries hold while no collection comes. It needs Linux.
func benchCycles() {
	table("200,000 times Open and Close beside a heap of 1 GB", "List", "µs a cycle", "Most mappings added", "Most MB of addresses added, the heap's apart")
	path, heap := compile("en", builder.Options{}, workload{name: "en"}.words()), make([]byte, 1<<30)
	held := func() (mappings int, mb float64) {
		for line := range strings.Lines(string(must(os.ReadFile("/proc/self/maps")))) {
			var start, end uint64
			must(fmt.Sscanf(line, "%x-%x", &start, &end))
			if mappings++; start >= 0x7f<<40 { // the Go heap lies far below
				mb += float64(end-start) / 1e6
			}
		}
		return mappings, mb
	}
	runtime.GC()
	mappings, mb := held()
	mostMappings, mostMB, start := 0, 0.0, time.Now()
	for i := range 200_000 {
		if check(must(loader.Open(path)).Close()); i%1000 == 0 {
			nowMappings, nowMB := held()
			mostMappings, mostMB = max(mostMappings, nowMappings-mappings), max(mostMB, nowMB-mb)
		}
	}
	row("en | %.0f | %d | %.0f", time.Since(start).Seconds()*5, mostMappings, mostMB)
	runtime.KeepAlive(heap)
}

func benchTop() {
	table("Top-10 completion", "List", "Prefixes", "ns a result", "Times a lookup")
	var entries []builder.Entry
	for line := range strings.Lines(string(must(os.ReadFile(filepath.Join(*corpora, "raw-jieba.txt"))))) {
		fields := strings.Fields(line)
		entries = append(entries, builder.Entry{Word: fields[0], Values: fields[2:], Weight: must(strconv.ParseInt(fields[1], 10, 64)), HasWeight: true})
	}
	d, words := must(loader.Open(compileEntries("jieba", builder.Options{}, entries))), workload{name: "zh"}.words()
	for _, chars := range []int{1, 2, 0} {
		top("jieba", d, words, chars)
	}

	words, entries = workload{name: "pl"}.words(), nil
	for i, word := range words {
		entries = append(entries, builder.Entry{Word: word, Weight: int64(i), HasWeight: true})
	}
	top("pl", must(loader.Open(compileEntries("pl", builder.Options{}, entries))), words, 0)
}

// top completes the first characters of random words.
func top(name string, d *loader.Dict, words []string, chars int) {
	var prefixes []string
	var results, want uint64
	answers := map[string][]loader.Entry{}
	for _, word := range words[:20_000] {
		runes := []rune(word)
		prefix := string(runes[:min(chars, len(runes))])
		if answers[prefix] == nil {
			var all []loader.Entry
			for e, err := range d.Complete(prefix) {
				all = append(all, must(e, err))
			}
			slices.SortFunc(all, func(a, b loader.Entry) int { return cmp.Or(cmp.Compare(b.Weight, a.Weight), a.ID-b.ID) })
			answers[prefix] = slices.Clone(all[:min(10, len(all))])
		}
		for _, e := range answers[prefix] {
			results, want = results+1, want*31+uint64(e.ID)
		}
		prefixes = append(prefixes, prefix)
	}
	_, _, idSum := ranks(words)
	t := race(*rounds, lookingUp(d, words, idSum), contender{"Top", want, func() (sum uint64) {
		for _, prefix := range prefixes {
			n := 0
			for e, err := range d.Top(prefix) {
				check(err)
				if sum, n = sum*31+uint64(e.ID), n+1; n == 10 {
					break
				}
			}
		}
		return sum
	}})
	each := t[1] / float64(results)
	row("%s | %d characters | %.0f | %.1f", name, chars, each*1e9, each/(t[0]/float64(len(words))))
}

func benchFuzzy() {
	table("Fuzzy search for 200 of the list's words: µs a query", "List", "Distance", "datdict", "vellum")
	for _, w := range choose("en") {
		words := w.words()
		d, fst, queries := open(w.name, builder.Options{}, words), newFST(slices.Sorted(slices.Values(words))), words[:200]
		for distance := 1; distance <= 2; distance++ {
			automata := must(levenshtein.NewLevenshteinAutomatonBuilder(uint8(distance), false))
			peer := func() (sum uint64) {
				for _, query := range queries {
					sum += fstSum(fst, must(automata.BuildDfa(query, uint8(distance))), func([]byte) {})
				}
				return sum
			}
			want := peer()
			t := race(*rounds, contender{"Fuzzy", want, func() (sum uint64) {
				for _, query := range queries {
					for n, err := range d.Fuzzy(query, distance) {
						sum += must(uint64(n.ID)+1, err)
					}
				}
				return sum
			}}, contender{"vellum", want, peer})
			row("%s | %d | %.0f | %.0f", w.name, distance, t[0]*1e6/200, t[1]*1e6/200)
		}
	}
}
