package scan

// manyPlaces is how many matches fit no cache.
const manyPlaces = 1 << 22

// Append adds a batch's first hits to dst, which has room for all, up to one that does not lie
// between 0 and limit. It returns how many. Each offset is less by an origin, as limit is.
func (s *Scanner) Append(dst []Match, b *Batch, origin, limit int64) int {
	return s.kernel.place(dst[len(dst):cap(dst)], b.Hits, b.StartOrigin-origin, b.EndOrigin-origin, limit, len(dst) > manyPlaces)
}

// placeGo ignores the hint that out is far into a large array.
func placeGo(out []Match, hits []Hit, startOrigin, endOrigin, limit int64, _ bool) int {
	out = out[:len(hits)]
	for i, h := range hits {
		start, end := startOrigin+int64(h.Start()), endOrigin+int64(h.End())
		if start < 0 || end > limit {
			return i
		}
		out[i] = Match{start, end, int(h.ID())}
	}
	return len(hits)
}
