//go:build (!amd64 && !arm64) || purego

package scan

func vectorKernels() []*Kernel { return nil }

func (*Kernel) classify(out []block, text []byte, c *classifier) { classifyGo(out, text, c) }

func (*Kernel) absent(s *firstWords, text []byte, offset int, starts, stops, nextStops uint64) uint64 {
	return absentGo(s, text, offset, starts, stops, nextStops)
}
