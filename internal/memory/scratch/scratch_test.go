package scratch

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestBuffersAreSlicesUnderAnyBudget(t *testing.T) {
	for _, budget := range []int64{0, 100 << 10, 1 << 30} {
		dir, r := t.TempDir(), rand.New(rand.NewPCG(1, 1))
		pool := NewPool(dir, budget)
		buffers, want := []*Buffer{pool.New(), pool.New(), pool.NewFile()}, make([][]uint32, 3)
		for range 600 {
			switch i := r.IntN(len(buffers)); r.IntN(100) {
			case 0:
				check(t, buffers[i].Free())
				want[i] = nil
			case 1, 2, 3, 4, 5, 6:
				want[i] = append(want[i], make([]uint32, r.IntN(9000))...)
				_, err := Lengthen[uint32](buffers[i], int64(len(want[i])))
				check(t, err)
			default:
				want[i] = append(want[i], r.Uint32())
				check(t, Push(buffers[i], want[i][len(want[i])-1]))
			}
			inMemory := int64(0)
			for i, b := range buffers {
				if !slices.Equal(View[uint32](b), want[i]) {
					t.Fatalf("budget %d: buffer %d has lost its content", budget, i)
				}
				if b.file == nil {
					inMemory += int64(cap(b.Bytes))
				}
			}
			if canMap && inMemory > budget {
				t.Fatalf("%d bytes are in memory, of %d", inMemory, budget)
			}
		}
		check(t, pool.Close())
		if left, err := os.ReadDir(dir); len(left) > 0 || err != nil || pool.free != budget {
			t.Errorf("closing left %v, %v, and %d bytes of %d", left, err, pool.free, budget)
		}
	}
}

func TestAMissingDirectoryIsNamed(t *testing.T) {
	if !canMap {
		t.Skip("here every buffer is in memory")
	}
	dir := filepath.Join(t.TempDir(), "missing")
	if err := NewPool(dir, 0).New().Append([]byte("x")); !errors.Is(err, os.ErrNotExist) || !strings.Contains(err.Error(), dir) {
		t.Errorf("got %v", err)
	}
}

func TestIndexIsAMap(t *testing.T) {
	pool, r, want := NewPool("", 1<<30), rand.New(rand.NewPCG(1, 1)), map[uint32][]uint32{}
	index := NewIndex(pool)
	for number := uint32(1); number < 4000; number++ {
		hash := r.Uint32N(1500) * 0x10004 // equal hashes, and others that share a cell
		if got := slices.Sorted(index.Find(hash)); !slices.Equal(got, want[hash]) {
			t.Fatalf("hash %#x has %v, want %v", hash, got, want[hash])
		}
		check(t, index.Add(hash, number))
		want[hash] = append(want[hash], number)
	}
	check(t, pool.Close())
}

func TestGuardPassesOnWhatIsNoFault(t *testing.T) {
	if err := Guard(func() error { return os.ErrClosed }); !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v", err)
	}
	defer func() {
		if cause := recover(); cause != "a bug" {
			t.Errorf("got %v", cause)
		}
	}()
	t.Error(Guard(func() error { panic("a bug") }))
}
