package naive

import (
	"cmp"
	"slices"
	"strings"
)

// Match is an occurrence of a word.
type Match struct {
	Start, End int64
	ID         int
}

// occurrences tries every word at each of the first pieces.
func (d *Dict) occurrences(pieces []piece, first int) (matches []Match) {
	var folded strings.Builder
	starts, ends := make([]int, len(pieces)), map[int]int{} // by offset in folded
	for i, p := range pieces {
		starts[i] = folded.Len()
		folded.WriteString(p.folded)
		ends[folded.Len()] = p.end
	}
	for i, at := range starts[:min(first, len(starts))] {
		for id, key := range d.keys {
			if !strings.HasPrefix(folded.String()[at:], key) {
				continue
			}
			if end, ok := ends[at+len(key)]; ok {
				matches = append(matches, Match{int64(pieces[i].start), int64(end), id})
			}
		}
	}
	return matches
}

// Prefixes returns the words that start text.
func (d *Dict) Prefixes(text string) []Match {
	matches := d.occurrences(d.pieces(text, false), 1)
	for i := range matches {
		matches[i].Start = 0
	}
	return matches
}

// Scan tries every word at every character of text.
func (d *Dict) Scan(text string, longest, words bool) []Match {
	return d.ScanWith(text, longest, words, nil, nil)
}

// ScanWith is Scan with the matches of a second dictionary, if there is one, and without those that
// lie inside one of those allowed.
func (d *Dict) ScanWith(text string, longest, words bool, also *Dict, allowed []Match) (matches []Match) {
	if also != nil {
		matches = also.ScanWith(text, false, words, nil, allowed)
	}
	second := map[[2]int64]bool{}
	for i, m := range matches {
		matches[i].ID, second[[2]int64{m.Start, m.End}] = m.ID+len(d.Entries), true
	}
	pieces, isWhole := d.pieces(text, true), wholeWords(text)
	for _, m := range d.occurrences(pieces, len(pieces)) {
		covers := func(a Match) bool { return a.Start <= m.Start && m.End <= a.End }
		if (!words || isWhole(int(m.Start), int(m.End))) && d.Admits(text, m) && !slices.ContainsFunc(allowed, covers) && !second[[2]int64{m.Start, m.End}] {
			matches = append(matches, m)
		}
	}
	if !longest {
		slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Start, b.Start)) })
		return matches
	}
	return Longest(matches)
}

// Longest returns the leftmost longest of some matches.
func Longest(matches []Match) (chosen []Match) {
	slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) })
	for _, m := range matches {
		if len(chosen) == 0 || m.Start >= chosen[len(chosen)-1].End {
			chosen = append(chosen, m)
		}
	}
	return chosen
}
