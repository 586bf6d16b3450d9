package edits

import (
	"cmp"
	"slices"
)

// Span is the IDs from Low to just before High.
type Span struct{ Low, High uint32 }

// union returns the fewest spans, in rising order, that hold the same IDs. It reuses the slice.
func union(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.Low, b.Low) })
	joined := spans[:0]
	for _, s := range spans {
		if last := len(joined) - 1; last >= 0 && s.Low <= joined[last].High {
			joined[last].High = max(joined[last].High, s.High)
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// appendWithout appends the IDs of some spans that are in no hole. Both lists are as
// union returns them.
func appendWithout(dst, spans, holes []Span) []Span {
	for _, s := range spans {
		for len(holes) > 0 && holes[0].Low < s.High {
			if holes[0].Low > s.Low {
				dst = append(dst, Span{s.Low, holes[0].Low})
			}
			if s.Low = max(s.Low, holes[0].High); s.Low > s.High {
				break // the hole may reach into the next span too
			}
			holes = holes[1:]
		}
		if s.Low < s.High {
			dst = append(dst, s)
		}
	}
	return dst
}
