package loader

import (
	"math"
	"slices"

	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
)

// HasMatch reports whether [Dict.Scan] would yield a match. It stops within a few kilobytes
// of the first, and does not allocate.
func (d *Dict) HasMatch(text []byte, o ScanOptions) (bool, error) {
	var room scan.Short
	o.Offsets = Bytes
	s, hits := d.begin(&room, symbols.String(text), o)
	if s == nil {
		return len(hits) > 0, nil
	}
	found := len(hits) > 0 || s.next()
	err := s.err
	s.release()
	return found && err == nil, err
}

// HasMatchString is like [Dict.HasMatch] for a text in a string.
func (d *Dict) HasMatchString(text string, o ScanOptions) (bool, error) {
	return d.HasMatch(symbols.Bytes(text), o)
}

// AppendMatches appends what [Dict.Scan] would yield, and allocates only to grow dst. With
// an error it returns dst as it was.
func (d *Dict) AppendMatches(dst []Match, text []byte, o ScanOptions) ([]Match, error) {
	var room scan.Short
	s, hits := d.begin(&room, symbols.String(text), o)
	if s == nil {
		for _, h := range hits {
			dst = append(dst, match(0, 0, h))
		}
		return dst, nil
	}
	all := dst
	if len(hits) > 0 {
		all = s.place(all, 0, math.MaxInt64)
	}
	for s.next() && s.err == nil {
		all = s.place(all, 0, math.MaxInt64)
	}
	err := s.err
	if s.release(); err != nil {
		return dst, err
	}
	return all, nil
}

// AppendMatchesString is like [Dict.AppendMatches] for a text in a string.
func (d *Dict) AppendMatchesString(dst []Match, text string, o ScanOptions) ([]Match, error) {
	return d.AppendMatches(dst, symbols.Bytes(text), o)
}

// place moves matches from the batch to dst, up to one that is not within size bytes from origin.
// Their offsets then count from origin.
func (s *scanner) place(dst []Match, origin, size int64) []Match {
	if most := len(s.batch.Hits); most > cap(dst)-len(dst) {
		dst = slices.Grow(dst, most)
	}
	n := s.core.Append(places(dst), &s.batch, origin, size)
	s.batch.Hits = s.batch.Hits[n:]
	return dst[:len(dst)+n]
}

// ScanBatch is [Dict.AppendMatches] for many texts. For each it also appends to ends the length
// of dst after its matches, whose offsets count from its own start. Given dozens of short
// texts it is faster than a call for each, because their cache misses overlap. With an error
// it returns both slices as they were.
func (d *Dict) ScanBatch(dst []Match, ends []int, texts [][]byte, o ScanOptions) ([]Match, []int, error) {
	return scanBatch(d, dst, ends, texts, o, func(text []byte) []byte { return text })
}

// ScanBatchString is like [Dict.ScanBatch] for texts in strings.
func (d *Dict) ScanBatchString(dst []Match, ends []int, texts []string, o ScanOptions) ([]Match, []int, error) {
	return scanBatch(d, dst, ends, texts, o, symbols.Bytes)
}

// maxJoined is how much of a batch is scanned as one text. It trades the cost of starting a
// scan against room in the first-level cache.
const maxJoined = 4 * scan.MaxWindow

func scanBatch[T string | []byte](d *Dict, dst []Match, ends []int, texts []T, o ScanOptions, asBytes func(T) []byte) ([]Match, []int, error) {
	s := d.startScan(o)
	defer s.release()
	if s.err != nil {
		return dst, ends, s.err
	}
	separator, joins := s.separator()
	joins = joins && o.Offsets == Bytes // other units would carry over from one text to the next

	all, allEnds := dst, slices.Grow(ends, len(texts))
	for len(texts) > 0 && s.err == nil {
		joined, count := s.joined[:0], 0
		for ; joins && count < len(texts) && len(joined)+len(texts[count]) < maxJoined; count++ {
			joined = append(append(joined, texts[count]...), separator)
		}
		if count == 0 {
			all, s.err = d.AppendMatches(all, asBytes(texts[0]), o)
			texts, allEnds = texts[1:], append(allEnds, len(all))
			continue
		}
		s.restart(0)
		s.text, s.ended, s.batch.Hits = scan.Text{Bytes: joined, Final: true}, false, nil
		origin := int64(0)
		for _, text := range texts[:count] {
			size := int64(len(text))
			for (len(s.batch.Hits) > 0 || s.next()) && s.err == nil && s.batch.EndOrigin+int64(s.batch.Hits[0].End()) <= origin+size {
				before := len(all)
				if all = s.place(all, origin, size); len(all) == before { // a match holds a separator
					return dst, ends, d.named(trie.ErrStructure)
				}
			}
			origin, allEnds = origin+size+1, append(allEnds, len(all))
		}
		texts = texts[count:]
	}
	if s.err != nil {
		return dst, ends, s.err
	}
	return all, allEnds, nil
}
