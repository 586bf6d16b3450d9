package naive

import (
	"math"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Segmentations tells which ways to cut a text are the most probable.
type Segmentations struct {
	text   string
	pieces []piecePrice // every word and character that may be a token, in the order of their ends
	best   []float64    // by offset: the least cost of the text before it
}

// piecePrice is a piece of text, and the negated logarithm of its probability.
type piecePrice struct {
	Match
	cost  float64
	space bool
}

// Segment prices every word and every character of text.
func (d *Dict) Segment(text string) *Segmentations {
	total := 0.0
	for _, e := range d.Entries {
		total += float64(max(e.Weight, 0))
	}
	rarest := math.Log2(max(total, 2))
	hasSpace := func(s string) bool {
		return strings.ContainsFunc(s, func(c rune) bool { return unicode.IsSpace(c) && (c < utf8.RuneSelf || !d.Binary) })
	}
	s := &Segmentations{text: text, best: make([]float64, len(text)+1)}
	words := d.Scan(text, false, false)
	for start, size := 0, 1; start < len(text); start += size {
		if !d.Binary {
			_, size = utf8.DecodeRuneInString(text[start:])
		}
		end, first := int64(start+size), len(s.pieces)
		s.pieces = append(s.pieces, piecePrice{Match{int64(start), end, -1}, rarest, hasSpace(text[start:end])})
		for ; len(words) > 0 && words[0].End == end; words = words[1:] {
			if m := words[0]; !hasSpace(text[m.Start:m.End]) {
				s.pieces = append(s.pieces, piecePrice{Match: m, cost: rarest - math.Log2(float64(max(d.Entries[m.ID].Weight, 1)))})
			}
		}
		s.best[end] = math.Inf(1)
		for _, p := range s.pieces[first:] {
			s.best[end] = min(s.best[end], s.best[p.Start]+p.cost)
		}
	}
	return s
}

var letterOrDigit = regexp.MustCompile(`^[A-Za-z0-9]$`)

// Regret returns by how many bits some tokens are less probable than the best cut. It is
// infinite if they are no cut of the text at all.
func (s *Segmentations) Regret(tokens []Match) float64 {
	// Undo the joining, and then price each piece.
	type span struct{ start, end int64 }
	wanted := map[span]int{}
	const anyID = -2
	lastJoining := int64(-1)
	for i, t := range tokens {
		if t.Start < 0 || t.Start >= t.End || t.End > int64(len(s.text)) || i > 0 && t.Start < tokens[i-1].End {
			return math.Inf(1)
		}
		if !letterOrDigit.MatchString(s.text[t.Start:t.Start+1]) || t.ID >= 0 && t.End-t.Start > 1 {
			wanted[span{t.Start, t.End}] = t.ID
			continue
		}
		if t.Start == lastJoining {
			return math.Inf(1)
		}
		lastJoining = t.End
		for at := t.Start; at < t.End; at++ {
			if !letterOrDigit.MatchString(s.text[at : at+1]) {
				return math.Inf(1)
			}
			if wanted[span{at, at + 1}] = t.ID; t.End-t.Start > 1 {
				wanted[span{at, at + 1}] = anyID
			}
		}
	}
	costs := map[int64]float64{0: 0}
	for _, p := range s.pieces {
		id, isToken := wanted[span{p.Start, p.End}]
		if isToken && p.space {
			return math.Inf(1)
		}
		before, reached := costs[p.Start]
		if !reached || !p.space && (!isToken || id != p.ID && id != anyID) {
			continue
		}
		if known, ok := costs[p.End]; !ok || before+p.cost < known {
			costs[p.End] = before + p.cost
		}
	}
	cost, reached := costs[int64(len(s.text))]
	if !reached {
		return math.Inf(1)
	}
	return cost - s.best[len(s.text)]
}
