package extsort

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/internal/memory/scratch"
)

func TestSortAgreesWithSlices(t *testing.T) {
	type record struct {
		key string
		tag uint64
	}
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		pool := scratch.NewPool(t.TempDir(), int64(seed%2)<<24)
		s := New(pool, Config{Memory: 200 << (seed % 5 * 3), Jobs: 1 + int(seed%3), FanIn: 2 + r.IntN(4)})
		var want, got []record
		for range r.IntN(2) * r.IntN(5000) {
			// 0x00 and 0xFF are what the merge pads with.
			key := []byte(strings.Repeat("\xFF", r.IntN(3)*8))
			if seed%5 == 4 && r.IntN(2) == 0 {
				key = make([]byte, longRecord)
				key[r.IntN(longRecord)] = 1
			}
			for range 1 + r.IntN(10) {
				key = append(key, "\x00\xFFab"[r.IntN(1+int(seed%4))])
			}
			want = append(want, record{string(key), []uint64{0, Plain, Plain, r.Uint64()}[r.IntN(4)]})
			if err := s.Add(t.Context(), key, want[len(want)-1].tag); err != nil {
				t.Fatal(err)
			}
		}
		m, err := s.Sort(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for m.Next() {
			got = append(got, record{string(m.Key()), m.Tag()})
		}
		slices.SortFunc(want, func(a, b record) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.tag, b.tag)) })
		if err := pool.Close(); err != nil || !slices.Equal(got, want) {
			t.Fatalf("seed %d: wrong order of %d records after %d spills (%v)", seed, len(want), s.Spills, err)
		}
	}
}
