package domain

import (
	"crypto/sha256"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/check/layouts"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/memory/scratch"
)

// randomName has labels around the eight bytes that are hashed at once.
func randomName(r *rand.Rand) string {
	labels := make([]string, 1+r.IntN(1+r.IntN(10)))
	for i := range labels {
		labels[i] = []string{"a", "b", "a-b", "seven77", "eight888", "sixteen-letters6"}[r.IntN(6)]
	}
	return strings.Join(labels, ".")
}

func newTable(t *testing.T, keys []string) *Table {
	pool := scratch.NewPool("", math.MaxInt64)
	w, plan := NewWriter(pool), &format.Plan{Header: format.Header{Domains: true}, Extra: map[string][]byte{}}
	var err error
	for _, key := range keys {
		err = errors.Join(err, w.Add([]byte(key)))
	}
	err = errors.Join(err, w.AddTo(plan, sha256.Sum256, func(string, int64, int64) error { return nil }))
	f, createErr := plan.Create(make([]byte, plan.Size()))
	if err = errors.Join(err, createErr, pool.Close()); err != nil {
		t.Fatal(err)
	}
	table, err := Open(f)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// reader is what both layouts offer.
type reader interface {
	Find(query string, found *Found) bool
	Spell(dst []byte, id uint32) ([]byte, error)
	Verify() error
}

func TestBothLayoutsFindTheCoveringRules(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, size := range []int{0, 1, 10, 300} {
		byKey := map[string]string{}
		for range size {
			name, kind := randomName(r), Kind(r.IntN(int(Exception)))
			if r.IntN(8) == 0 && strings.Contains(name, ".") {
				kind += Exception
			}
			byKey[string(AppendKey(nil, name, kind))] = kind.Prefix() + name
		}
		keys := slices.Sorted(maps.Keys(byKey))
		for _, layout := range []reader{newTable(t, keys), Trie{layouts.Compact(t, keys, compact.Tuned)}} {
			if err := layout.Verify(); err != nil {
				t.Fatal(err)
			}
			var rules []string
			for id, key := range keys {
				if rule, err := layout.Spell(nil, uint32(id)); string(rule) != byKey[key] || err != nil {
					t.Fatalf("%T: ID %d is %q, %v; want %q", layout, id, rule, err, byKey[key])
				}
				rules = append(rules, byKey[key])
			}
			for range 300 {
				query := []string{"", "", "A.", ".", "x y."}[r.IntN(5)] + []func(string) string{strings.ToUpper, strings.Clone}[r.IntN(2)](randomName(r))
				var got []string
				found := Found{ID: -1, All: new([]int)}
				if layout.Find(query, &found); found.ID >= 0 && found.Valid(query) {
					for _, id := range *found.All {
						got = append(got, rules[id])
					}
				}
				if want := naive.CoveringNames(rules, query); !slices.Equal(got, want) {
					t.Fatalf("%T: %q is covered by %q, want %q", layout, query, got, want)
				}
			}
		}
	}
}
