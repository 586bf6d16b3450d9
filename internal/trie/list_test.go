package trie_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/check/layouts"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/keys"
)

// The reference is the sorted set of the words' prefixes, one for each node.
func TestListHoldsEachPrefixInOrder(t *testing.T) {
	pool := scratch.NewPool("", math.MaxInt64)
	for _, words := range layouts.Lists() {
		list, err := trie.NewList(pool)
		if err != nil {
			t.Fatal(err)
		}
		var counts trie.CharTable
		isWord, want := map[string]bool{"": false}, format.Header{Words: uint32(len(words))}
		for id, word := range words {
			if err := list.Add([]byte(word), keys.Text, &counts); err != nil {
				t.Fatal(err)
			}
			for end := range word {
				_, isWord[word[:end]] = slices.BinarySearch(words, word[:end])
			}
			depth := uint32(len([]rune(word)))
			if isWord[word], want.MaxDepth = true, max(want.MaxDepth, depth); id == 0 || depth < want.MinDepth {
				want.MinDepth = depth
			}
		}
		list.Finish()

		var got format.Header
		list.Describe(&got)
		if want.States = uint32(len(isWord)); got != want {
			t.Fatalf("got %+v, want %+v", got, want)
		}
		prefixes, labels := slices.Sorted(maps.Keys(isWord)), map[rune]uint32{}
		for i, prefix := range prefixes {
			size, label := 0, rune(0)
			for i+size < len(prefixes) && strings.HasPrefix(prefixes[i+size], prefix) {
				size++
			}
			if chars := []rune(prefix); i > 0 {
				label = chars[len(chars)-1]
				labels[label]++
			}
			if n := list.Nodes()[i]; rune(n.Label()) != label || n.IsWord() != isWord[prefix] || int(n.Size()) != size {
				t.Fatalf("the node of %q has label %q, size %d and is a word: %t", prefix, rune(n.Label()), n.Size(), n.IsWord())
			}
		}
		if !maps.Equal(maps.Collect(counts.All()), labels) {
			t.Errorf("the characters are counted as %v, want %v", maps.Collect(counts.All()), labels)
		}
	}
	if err := pool.Close(); err != nil {
		t.Error(err)
	}
}
