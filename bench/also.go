package main

import (
	"bytes"
	"context"
	"fmt"
	"runtime"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func benchAlso() {
	table("A scan with Also: times the time of the two scans apart, for the text and for each line", "List", "Also", "All", "Longest", "Longest whole words")
	for _, c := range [][2]string{{"names-50000", "en-5"}, {"names-50000", "en-5000"}, {"en-5000", "en-100"}, {"en", "en-100"}} {
		if len(choose(c[0])) == 0 {
			continue
		}
		first, second := workloadNamed(c[0]), workloadNamed(c[1])
		d, also := open("first", byCase.options, first.words()), open("second", byCase.options, second.words())
		merged, cells := open("merged", byCase.options, append(first.words(), second.words()...)), []any{c[0], c[1]}
		for _, o := range []loader.ScanOptions{{}, {Mode: loader.Longest}, longestWords} {
			text, both := first.text(), o
			both.Also = also
			eachCut(text, func(_ string, texts [][]byte) {
				t := race(*rounds, scanningEach(d, texts, both, count(merged, text, o)), scanningEach(d, texts, o, count(d, text, o)), scanningEach(also, texts, o, count(also, text, o)))
				cells = append(cells, t[0]/(t[1]+t[2]))
			})
		}
		row("%s | %s | %.2f; %.2f | %.2f; %.2f | %.2f; %.2f", cells...)
	}

	table("Ten words, compiled and opened in memory", "Folding", "µs", "Bytes of the dictionary", "Bytes in all, after 1,000 messages")
	words := workloadNamed("en-100").words()[:10]
	for _, f := range []folding{{name: "none"}, byCase, byAccents} {
		const builds = 100
		var kept [builds]*loader.Dict
		building := func(opts builder.Options) contender {
			return contender{fmt.Sprint(opts), builds * uint64(len(words)), func() (found uint64) {
				for i := range kept {
					kept[i] = inMemory(opts, words)
					found += uint64(kept[i].Len())
				}
				return found
			}}
		}
		t, size := race(*rounds, building(f.options)), kept[0].Info().Size
		for _, d := range kept {
			for range 1000 {
				count(d, []byte("a message of some length, which has none of the words"), longestWords)
			}
		}
		held := heapInUse()
		for i, d := range kept {
			check(d.Close())
			kept[i] = nil
		}
		row("%s | %.0f | %d | %d", f.name, t[0]*1e6/builds, size, (held-heapInUse())/builds)
	}
}

func inMemory(opts builder.Options, words []string) *loader.Dict {
	var data bytes.Buffer
	b := must(builder.NewTo(context.Background(), &data, opts))
	for _, word := range words {
		check(b.Add(builder.Entry{Word: word}))
	}
	must(b.Finish())
	return must(loader.OpenBytes(data.Bytes()))
}

func heapInUse() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // which empties the pools
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}
