package loader

import (
	"slices"

	"github.com/datdict/datdict/format"
)

// batchWords is how many walks take turns. It is more than the cache misses that
// a core can have in flight, and few enough to stay in its nearest cache.
const batchWords = 64

// LookupBatch appends to ids the ID of each word, or -1 for one that is absent.
// On a large dictionary it is faster than [Dict.Lookup], because the words' cache
// misses overlap. It allocates only to grow ids.
func (d *Dict) LookupBatch(ids []int, words []string) ([]int, error) {
	all := slices.Grow(ids, len(words))[:len(ids)+len(words)]
	err := d.read(func() error {
		for i := 0; i < len(words); i += batchWords {
			d.lookupTogether(all[len(ids)+i:], words[i:min(i+batchWords, len(words))])
		}
		return nil
	})
	if err != nil {
		return ids, err
	}
	return all, nil
}

// lookupTogether advances each walk one symbol in turn. No branch depends on a
// unit in the round that loads it, so the loads do not wait for one another.
func (d *Dict) lookupTogether(ids []int, words []string) {
	var (
		rest    [batchWords]string
		states  [batchWords]uint32
		parents [batchWords]uint32
		loaded  [batchWords]format.Unit
		turns   [batchWords]uint8
	)
	table, units := &d.engine.Symbols, &d.file.Units
	live := 0
	for i, word := range words {
		rest[i], states[i], loaded[i], turns[live] = word, format.Root, units.At(format.Root), uint8(i)
		if word != "" {
			live++
		}
	}
	for live > 0 {
		round := turns[:live]
		live = 0
		for _, i := range round {
			i %= batchWords
			if units.Check(loaded[i]) != parents[i] {
				continue
			}
			text := rest[i]
			symbol, size := table.Direct[text[0]], 1
			if uint(text[0]) >= table.Limit {
				symbol, size = table.Next(text)
			}
			child := units.Base(loaded[i]) + symbol
			rest[i], parents[i], states[i], loaded[i] = text[size:], states[i], child, units.At(child)
			if turns[live%batchWords] = i; size < len(text) {
				live++
			}
		}
	}
	for i := range words {
		if ids[i] = -1; units.Check(loaded[i]) == parents[i] {
			ids[i] = d.wordID(states[i], loaded[i])
		}
	}
}
