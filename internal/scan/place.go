package scan

// Place is a match as the loader's callers get it.
type Place struct {
	Start, End int64
	ID         int
}

// Place writes a batch's first hits to out, which has room for all, up to one that ends after
// limit. It returns how many. Each offset is less by an origin, as limit is.
func (s *Scanner) Place(out []Place, b *Batch, origin, limit int64) int {
	return s.kernel.place(out, b.Hits, b.StartOrigin-origin, b.EndOrigin-origin, limit)
}

func placeGo(out []Place, hits []Hit, startOrigin, endOrigin, limit int64) int {
	out = out[:len(hits)]
	for i, h := range hits {
		end := endOrigin + int64(h.End())
		if end > limit {
			return i
		}
		out[i] = Place{startOrigin + int64(h.Start()), end, int(h.ID())}
	}
	return len(hits)
}
