//go:build !amd64 || purego

package bytefilter

func (Kernel) readsWithin() bool { return false }

func (Kernel) mark(f *Filter, marks []uint64, text []byte) uint64 { return markGo(f, marks, text) }
