package pack

import (
	"math/rand/v2"
	"testing"

	"github.com/datdict/datdict/internal/memory/scratch"
)

func TestEveryByteOfAPartsSizeCounts(t *testing.T) {
	for at := range 8 {
		section := []byte{2, 0, 0, 0, 0, 0, 0, 0, 'a', 'b'}
		section[at] ^= 1
		parts := ReadParts(section)
		if parts.Bytes(); parts.Sound() {
			t.Errorf("a part passed with byte %d of its size changed", at)
		}
	}
}

func TestNumbersOfEveryWidth(t *testing.T) {
	r, pool := rand.New(rand.NewPCG(1, 1)), scratch.NewPool(t.TempDir(), 1<<30)
	defer func() { _ = pool.Close() }()
	for width := range 65 {
		want, least := make([]uint64, r.IntN(70)), r.Uint64()>>r.IntN(65)
		for i := range want {
			want[i] = least + r.Uint64()>>(64-width)>>(r.IntN(2)*r.IntN(64))
		}
		w := NewWriter(pool)
		List(w, want)
		w.BytesPart([]byte("next"))
		section, err := w.Bytes()
		parts := ReadParts(section)
		got := parts.Numbers(70)
		if next := parts.Bytes(); err != nil || string(next) != "next" || !parts.Sound() || got.Len != uint64(len(want)) {
			t.Fatalf("width %d: %d numbers, then %q, %v", width, got.Len, next, err)
		}
		for i := range want {
			if got.At(uint64(i)) != want[i] {
				t.Fatalf("width %d: number %d is %d, want %d", width, i, got.At(uint64(i)), want[i])
			}
		}
		cut := ReadParts(section[:len(section)-1])
		if cut.Numbers(70); cut.Bytes() != nil || cut.Sound() {
			t.Fatal("a cut section passed")
		}
	}
}
