package payload

import (
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie/pack"
)

// signBit, flipped, puts weights in the order of unsigned numbers.
const signBit = 1 << 63

// weights keeps one bit for each node of the tournament: which child won it.
type weights struct {
	numbers pack.Numbers
	winners pack.Bits
}

func (w *weights) at(id uint32) int64 { return int64(w.numbers.At(uint64(id)) ^ signBit) }

func (w *weights) best(node uint32) uint32 {
	at := uint64(max(node, 1))
	for at < w.numbers.Len {
		at = 2*at + w.winners.Field(at, 1)
	}
	return uint32(at - w.numbers.Len)
}

func beats(id uint32, weight int64, other uint32, its int64) bool {
	return weight > its || weight == its && id < other
}

// packWeights returns the section for some words, of which those past the end of
// the list weigh 0.
func packWeights(pool *scratch.Pool, words uint32, list []int64) ([]byte, error) {
	weight := func(id uint32) int64 {
		if int(id) < len(list) {
			return list[id]
		}
		return 0
	}
	buffer := pool.New()
	inner, err := scratch.Lengthen[uint32](buffer, int64(words))
	if err != nil {
		return nil, err
	}
	best := func(node uint32) uint32 {
		if node >= words {
			return node - words
		}
		return inner[node]
	}
	for node := words - 1; node > 0; node-- {
		a, b := best(2*node), best(2*node+1)
		if inner[node] = a; beats(b, weight(b), a, weight(a)) {
			inner[node] = b
		}
	}

	w := pack.NewWriter(pool)
	w.Numbers(int(words), func(id int) uint64 { return uint64(weight(uint32(id))) ^ signBit })
	w.BitsPart(func() {
		for node := range words {
			if node > 0 && inner[node] != best(2*node) {
				w.Put(1, 1)
			} else {
				w.Put(0, 1)
			}
		}
	})
	w.Fail(buffer.Free())
	return w.Bytes()
}
