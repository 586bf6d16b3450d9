package payload

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
)

// packed returns what a Writer writes, opened and verified.
func packed(t *testing.T, w Writer, find func(word []byte) int) *Payload {
	t.Helper()
	w.Pool, w.Report = scratch.NewPool("", math.MaxInt64), func(string, int64, int64) error { return nil }
	// Any file without a double array has a packed payload, and its own section is not read here.
	plan := &format.Plan{Header: format.Header{Addresses: true, Words: w.Words}, Extra: map[string][]byte{"networks": {0}}}
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	check(w.AddTo(plan.Extra))
	f, err := plan.Create(make([]byte, plan.Size()))
	check(err)
	check(w.Pool.Close())
	p := new(Payload)
	check(p.Init(f))
	check(p.Verify(find))
	return p
}

func TestEachNodeIsWonByItsHeaviestWord(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for words := uint32(1); words < 70; words++ {
		weights := make([]int64, words)
		given := weights[:1+r.Uint32N(words)] // the others weigh 0
		for id := range given {
			given[id] = []int64{math.MinInt64, -1, 0, 7, 7, math.MaxInt64, r.Int64()}[r.IntN(7)]
		}
		p := packed(t, Writer{Words: words, Weights: given}, nil)
		for node := uint32(1); node < 2*words; node++ {
			want := -1
			for id, weight := range weights {
				above := words + uint32(id)
				for above > node {
					above /= 2
				}
				if above == node && (want < 0 || weight > weights[want]) {
					want = id
				}
			}
			if id, weight := p.Best(node); int(id) != want || weight != weights[want] || p.Weight(id) != weight {
				t.Fatalf("node %d is won by %d with %d, want %d of %v", node, id, weight, want, weights)
			}
		}
	}
}

func TestValues(t *testing.T) {
	for name, valuesOf := range map[string]func(id int) []string{
		"singles": func(id int) []string { return []string{fmt.Sprint(id % 50)}[:min(1, id%7)] },
		"runs":    func(id int) []string { return []string{fmt.Sprint(id / 9)} },
		"lists":   func(id int) []string { return []string{"a", fmt.Sprint(id), "b"}[:(id+1)%4] },
		"blocks":  func(id int) []string { return []string{fmt.Sprintf("%*d", 1+id*id%900, id)} },
	} {
		w := Writer{Words: 300, Squeeze: true}
		for id := range int(w.Words) {
			for _, value := range valuesOf(id) {
				w.Values.Bytes = append(binary.AppendUvarint(w.Values.Bytes, uint64(len(value))), value...)
			}
			w.Values.Ends = append(w.Values.Ends, uint64(len(w.Values.Bytes)))
		}
		p := packed(t, w, nil)
		if s := p.values; (len(s.runs) > 0) != (name == "runs") || (s.ends.Len > 0) != (name == "lists") || (s.text.blockEnds.Len > 0) != (name == "blocks") {
			t.Errorf("%s are stored in another way", name)
		}
		for id := range w.Words {
			var got []string
			for at, more := 0, true; more; more = at > 0 {
				value, next, err := p.AppendValue(nil, id, at)
				if at = next; err != nil {
					t.Fatal(err)
				} else if len(value) > 0 {
					got = append(got, string(value))
				}
			}
			if want := valuesOf(int(id)); !slices.Equal(got, want) {
				t.Fatalf("%s: ID %d has %q, want %q", name, id, got, want)
			}
		}
	}
}

func TestSpellings(t *testing.T) {
	want := []string{"", "Oslo", "", "US", ""}
	p := packed(t, Writer{Words: 5, Spellings: Column{Bytes: []byte("OsloUS"), Ends: []uint64{0, 4, 0, 6}}}, func(word []byte) int { return slices.Index(want, string(word)) })
	for id, spelling := range want {
		if got, err := p.AppendSpelling([]byte("="), uint32(id)); string(got) != "="+spelling || err != nil {
			t.Errorf("ID %d is spelled %q, %v; want %q", id, got, err, spelling)
		}
	}
	if p.Verify(func([]byte) int { return 0 }) == nil {
		t.Error("a spelling may belong to another word")
	}
}
