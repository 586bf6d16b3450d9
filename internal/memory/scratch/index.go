package scratch

import "iter"

// Index is a hash table of numbers other than 0, whose keys its user keeps.
type Index struct {
	pool   *Pool
	buffer *Buffer
	cells  [][2]uint32 // a hash and a number
	count  int
}

// NewIndex returns an empty index whose buffers belong to pool.
func NewIndex(pool *Pool) *Index { return &Index{pool: pool, buffer: pool.New()} }

// Find yields the numbers that were added with a hash.
func (x *Index) Find(hash uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i := hash; x.count > 0; i++ {
			cell := x.cells[i&uint32(len(x.cells)-1)]
			if cell[1] == 0 || cell[0] == hash && !yield(cell[1]) {
				return
			}
		}
	}
}

// Add adds a number under a hash.
func (x *Index) Add(hash, number uint32) error {
	if x.count >= len(x.cells)/8*5 {
		old, grown := x.buffer, x.pool.New()
		cells, err := Lengthen[[2]uint32](grown, max(2*int64(len(x.cells)), 1024))
		if err != nil {
			return err
		}
		for _, cell := range x.cells {
			if cell[1] != 0 {
				insert(cells, cell)
			}
		}
		x.buffer, x.cells = grown, cells
		if err := old.Free(); err != nil {
			return err
		}
	}
	insert(x.cells, [2]uint32{hash, number})
	x.count++
	return nil
}

func insert(cells [][2]uint32, cell [2]uint32) {
	i, mask := cell[0], uint32(len(cells)-1)
	for cells[i&mask][1] != 0 {
		i++
	}
	cells[i&mask] = cell
}

// Free empties the index and returns its memory or disk.
func (x *Index) Free() error {
	x.cells, x.count = nil, 0
	return x.buffer.Free()
}
