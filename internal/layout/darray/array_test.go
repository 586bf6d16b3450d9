package darray_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/internal/check/layouts"
	"github.com/datdict/datdict/internal/layout/darray"
)

func TestNarrowAndWide(t *testing.T) {
	for _, tuning := range []darray.Tuning{darray.Tuned, {NarrowSlots: 0, Stretches: []uint32{8, 2, 1}}} {
		for _, words := range layouts.Lists() {
			tr := layouts.Array(t, words, tuning)
			if layouts.Check(t, tr, words); tr.File.Wide != (tuning.NarrowSlots == 0) {
				t.Errorf("wide is %t under %+v", tr.File.Wide, tuning)
			}
			for id, word := range words {
				if got, decided := tr.Array.FindFast(word); decided && got != id {
					t.Fatalf("FindFast(%q) = %d, want %d", word, got, id)
				}
			}
		}
	}
}

func TestAFailLinkLeadsToTheLongestSuffix(t *testing.T) {
	for _, words := range layouts.Lists() {
		tr := layouts.Array(t, words, darray.Tuned)
		isPrefix := func(text string) bool {
			i, _ := slices.BinarySearch(words, text)
			return i < len(words) && strings.HasPrefix(words[i], text)
		}
		for _, word := range words {
			suffix := []rune(word)[1:]
			for !isPrefix(string(suffix)) {
				suffix = suffix[1:]
			}
			if got, want := tr.File.Fail.At(uint32(tr.Walk(word).Node)), tr.Walk(string(suffix)).Node; uint64(got) != want {
				t.Fatalf("%q fails to slot %d, want %q in %d", word, got, string(suffix), want)
			}
		}
	}
}

func TestVerifyNoticesAChangedUnit(t *testing.T) {
	tr := layouts.Array(t, []string{"he", "hers", "his", "she"}, darray.Tuned)
	for slot := range tr.Array.Cells {
		for _, at := range []int{3, 6} { // in the check and in the ID
			tr.Array.Cells[slot][at] ^= 4
			if tr.Verify() == nil {
				t.Errorf("byte %d of slot %d can be changed", at, slot)
			}
			tr.Array.Cells[slot][at] ^= 4
		}
	}
}
