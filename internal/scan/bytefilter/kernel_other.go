//go:build (!amd64 && !arm64) || purego

package bytefilter

func (k Kernel) mark(f *Filter, marks []uint64, text []byte) uint64 {
	if f.long != nil {
		return f.markLong(k, marks, text)
	}
	return markPadded(k, f, marks, text)
}

func (Kernel) markBlocks(f *Filter, marks []uint64, text []byte, _ int) uint64 {
	return markGo(f, marks, text)
}
