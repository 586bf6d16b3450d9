//go:build !purego

package bytefilter

// The vector kernels. AVX512 needs VBMI, and both need BMI2.
const (
	AVX2 Kernel = iota + 1
	AVX512
)

func (k Kernel) mark(f *Filter, marks []uint64, text []byte) (used uint64) {
	switch {
	case f.long != nil:
		return f.markLong(k, marks, text)
	case k == AVX2 && len(marks) == (len(text)+Block-1)/Block && endsInPage(text, len(marks)*Block+overread):
		// What follows the text can only add marks, and those past its end are taken off.
		used = k.markBlocks(f, marks, text, len(text))
		last := len(marks) - 1
		if marks[last] &= ^uint64(0) >> (-len(text) & (Block - 1)); marks[last] == 0 {
			used &^= 1 << last
		}
		return used
	case k != AVX512: // which alone stops at a text's end
		return markPadded(k, f, marks, text)
	case f.shuffle == nil:
		clear(marks)
	default:
		used = shuffleAVX512(f.shuffle, marks, text)
	}
	if f.grams != nil {
		used |= gramsAVX512(f.grams, marks, text)
	}
	return used
}

// markBlocks takes a text that is padded after so many bytes. AVX2 spends little on the padding.
func (k Kernel) markBlocks(f *Filter, marks []uint64, text []byte, size int) (used uint64) {
	switch {
	case k == Go:
		return markGo(f, marks, text)
	case f.shuffle == nil:
		clear(marks)
	default:
		used = shuffleAVX2(f.shuffle, marks, text[:size])
	}
	if f.grams != nil {
		used |= gramsAVX2(f.grams, marks, text[:size])
	}
	return used
}

//go:noescape
func shuffleAVX512(s *shuffle, marks []uint64, text []byte) (used uint64)

//go:noescape
func shuffleAVX2(s *shuffle, marks []uint64, text []byte) (used uint64)

//go:noescape
func gramsAVX512(t *grams, marks []uint64, text []byte) (used uint64)

//go:noescape
func gramsAVX2(t *grams, marks []uint64, text []byte) (used uint64)
