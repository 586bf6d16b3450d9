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
