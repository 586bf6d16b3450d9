//go:build !purego

package bytefilter

// The vector kernels. AVX512 needs VBMI, and both need BMI2.
const (
	AVX2 Kernel = iota + 1
	AVX512
)

// readsWithin reports whether the kernel stops at a text's end, rather than overread.
func (k Kernel) readsWithin() bool { return k == AVX512 }

func (k Kernel) mark(f *Filter, marks []uint64, text []byte) (used uint64) {
	switch {
	case k == Go:
		return markGo(f, marks, text)
	case f.shuffle == nil:
		clear(marks)
	case k == AVX512:
		used = shuffleAVX512(f.shuffle, marks, text)
	default:
		used = shuffleAVX2(f.shuffle, marks, text)
	}
	switch {
	case f.grams == nil:
		return used
	case k == AVX512:
		return used | gramsAVX512(f.grams, marks, text)
	}
	return used | gramsAVX2(f.grams, marks, text)
}

//go:noescape
func shuffleAVX512(s *shuffle, marks []uint64, text []byte) (used uint64)

//go:noescape
func shuffleAVX2(s *shuffle, marks []uint64, text []byte) (used uint64)

//go:noescape
func gramsAVX512(t *grams, marks []uint64, text []byte) (used uint64)

//go:noescape
func gramsAVX2(t *grams, marks []uint64, text []byte) (used uint64)
