package format

// Packed is an array of unsigned integers, each of the same few bits.
type Packed struct {
	data  []byte
	width uint
}

// packedSize leaves room to read eight bytes at any element.
func packedSize(count uint64, width uint) uint64 { return count*uint64(width)/8 + 8 }

// Present reports whether the file has the array.
func (p *Packed) Present() bool { return len(p.data) > 0 }

// At returns element i of an array of slots, IDs or depths.
func (p *Packed) At(i uint32) uint32 { return uint32(p.at(i)) }

func (p *Packed) at(i uint32) uint64 {
	bit := uint64(i) * uint64(p.width)
	return le.Uint64(p.data[bit/8:bit/8+8]) >> (bit % 8) & (1<<(p.width&63) - 1)
}

// Set stores an element that is still 0.
func (p *Packed) Set(i uint32, value uint64) {
	bit := uint64(i) * uint64(p.width)
	cell := p.data[bit/8:]
	le.PutUint64(cell, le.Uint64(cell)|value<<(bit%8))
}

// Strings holds one byte string, perhaps empty, for each word.
type Strings struct {
	Ends  Packed // by ID: where its string ends in Bytes
	Bytes []byte
}

// At returns the string of an ID in range, or false if its bounds are damaged.
func (s *Strings) At(id uint32) ([]byte, bool) {
	if len(s.Bytes) == 0 {
		return nil, true
	}
	start, end := uint64(0), s.Ends.at(id)
	if id > 0 {
		start = s.Ends.at(id - 1)
	}
	if start > end || end > uint64(len(s.Bytes)) {
		return nil, false
	}
	return s.Bytes[start:end], true
}

// Weights holds each word's weight, and a tournament over them. With n words,
// node n+id of the tournament is that word, and node i < n is the winner of
// nodes 2i and 2i+1.
type Weights struct {
	cells [][8]byte
	best  Packed
}

// Present reports whether the file has weights.
func (w *Weights) Present() bool { return len(w.cells) > 0 }

// At returns the weight of an ID, or 0 if it has none.
func (w *Weights) At(id uint32) int64 {
	if uint(id) >= uint(len(w.cells)) {
		return 0
	}
	return int64(le.Uint64(w.cells[id][:]))
}

// Set stores the weight of an ID.
func (w *Weights) Set(id uint32, weight int64) { le.PutUint64(w.cells[id][:], uint64(weight)) }

// Best returns the ID that won a node: the heaviest below it, and the least of those.
func (w *Weights) Best(node uint32) uint32 {
	if n := uint32(len(w.cells)); node >= n {
		return node - n
	}
	return w.best.At(node)
}

// Winner works out which ID wins an inner node from the winners of its two children.
func (w *Weights) Winner(node uint32) uint32 {
	a, b := w.Best(2*node), w.Best(2*node+1)
	if x, y := w.At(a), w.At(b); x > y || x == y && a < b {
		return a
	}
	return b
}

// Rank fills the tournament, once all weights are set.
func (w *Weights) Rank() {
	for node := len(w.cells) - 1; node > 0; node-- {
		w.best.Set(uint32(node), uint64(w.Winner(uint32(node))))
	}
}
