//go:build !purego

package bytefilter

// NEON is the vector kernel, which every arm64 processor runs.
const NEON Kernel = 1

func (k Kernel) mark(f *Filter, marks []uint64, text []byte) (used uint64) {
	if f.long != nil {
		return f.markLong(k, marks, text)
	}
	return markPadded(k, f, marks, text)
}

func (k Kernel) markBlocks(f *Filter, marks []uint64, text []byte, _ int) (used uint64) {
	switch {
	case k == Go:
		return markGo(f, marks, text)
	case f.shuffle == nil:
		clear(marks)
	default:
		used = shuffleNEON(f.shuffle, marks, text)
	}
	if f.grams != nil {
		used |= gramsNEON(f.grams, marks, text)
	}
	return used
}

//go:noescape
func shuffleNEON(s *shuffle, marks []uint64, text []byte) (used uint64)

//go:noescape
func gramsNEON(t *grams, marks []uint64, text []byte) (used uint64)
