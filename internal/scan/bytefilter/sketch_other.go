//go:build (!amd64 && !arm64) || purego

package bytefilter

func (Kernel) leads(s *sketcher, blocks []uint64, text []byte) uint64 {
	return leadsGo(s, blocks, text)
}

func (Kernel) squeeze(s *sketcher, out []byte, kept []uint64, text []byte) int {
	return squeezeGo(s, out, kept, text)
}
