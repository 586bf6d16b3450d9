package bytefilter

// Kernel names the routines for one kind of processor. They are called directly, not
// through a table, which would move a caller's marks from its stack to the heap. A vector
// kernel may mark more than [Go] does, never less.
type Kernel uint8

// Go is the kernel that runs everywhere.
const Go Kernel = 0

func markGo(f *Filter, marks []uint64, text []byte) (used uint64) {
	if f.shuffle != nil {
		used = shuffleGo(f.shuffle, marks, text)
	} else {
		clear(marks)
	}
	if f.grams != nil {
		used |= gramsGo(f.grams, marks, text)
	}
	return used
}

// markPadded runs a kernel that reads past its last block.
func markPadded(k Kernel, f *Filter, marks []uint64, text []byte) (used uint64) {
	whole := min(len(marks), max(0, len(text)-overread)/Block)
	if whole > 0 {
		used = k.markBlocks(f, marks[:whole], text, len(text))
	}
	if whole < len(marks) {
		var padded [2*Block + overread]byte
		size := copy(padded[:], text[whole*Block:])
		used |= k.markBlocks(f, marks[whole:], padded[:], size) << whole
	}
	return used
}

// overread is how far past its last block a kernel may read.
const overread = Block
