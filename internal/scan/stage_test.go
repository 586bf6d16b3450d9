package scan

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

// replay is a stage that gives known matches, a few at a time, once the text at hand holds them.
type replay struct {
	*rand.Rand
	matches []Match // by end, then start
}

func (r *replay) Next(t *Text, b *Batch) error {
	*b = Batch{Settled: t.End(), More: true}
	for range r.IntN(4) {
		if b.More = len(r.matches) > 0 && r.matches[0].End <= t.End(); !b.More {
			break
		}
		m := r.matches[0]
		b.Hits, r.matches = append(b.Hits, newSpan(int(m.Start), int(m.End)).hit(uint32(m.ID))), r.matches[1:]
	}
	for _, m := range r.matches {
		b.Settled = min(b.Settled, m.Start)
	}
	return nil
}

// run feeds a stage its text in pieces, and checks that it keeps what it has settled.
func run(t *testing.T, random *rand.Rand, stage Stage, text string, inBytes func(i int, m Match) Match) (all []Match) {
	t.Helper()
	for part, settled := (Text{}), int64(0); !part.Final; {
		size := min(len(text), len(part.Bytes)+random.IntN(30))
		part = Text{Bytes: []byte(text[:size]), Final: size == len(text)}
		for b := (Batch{More: true}); b.More; settled = max(settled, b.Settled) {
			if err := stage.Next(&part, &b); err != nil {
				t.Fatal(err)
			}
			for i, h := range b.Hits {
				if all = append(all, b.Match(h)); inBytes(i, b.Match(h)).Start < settled {
					t.Fatalf("%v starts before %d, which was settled", b.Match(h), settled)
				}
			}
		}
	}
	return all
}

func TestStages(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 8))
		var text strings.Builder
		var places []int64
		for range 1 + random.IntN(150) {
			places = append(places, int64(text.Len()))
			text.WriteString([]string{"a", "abcdefghi", "é", "地", "🍵", "\xFF"}[random.IntN(6)])
		}
		places = append(places, int64(text.Len()))
		draw := func(longest int) (matches []Match) {
			for range random.IntN(len(places)) {
				start := random.IntN(len(places) - 1)
				matches = append(matches, Match{Start: places[start], End: places[min(start+1+random.IntN(longest), len(places)-1)]})
			}
			slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Start, b.Start)) })
			return slices.Compact(matches)
		}
		matches, allowed, asItIs := draw(6), draw(4), func(_ int, m Match) Match { return m }

		kept := slices.DeleteFunc(slices.Clone(matches), func(m Match) bool {
			return slices.ContainsFunc(allowed, func(a Match) bool { return a.Start <= m.Start && m.End <= a.End })
		})
		same(t, "matches that are not allowed", run(t, random, new(allowStage).after(&replay{random, matches}, &replay{random, allowed}), text.String(), asItIs), kept)

		var longest []Match
		for _, m := range slices.SortedFunc(slices.Values(matches), func(a, b Match) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) }) {
			if len(longest) == 0 || m.Start >= longest[len(longest)-1].End {
				longest = append(longest, m)
			}
		}
		same(t, "the longest matches", run(t, random, new(chooseStage).after(&replay{random, matches}), text.String(), asItIs), longest)

		var converted []Match
		for _, m := range matches {
			units := func(offset int64) int64 { return int64(len(utf16.Encode([]rune(text.String()[:offset])))) }
			converted = append(converted, Match{Start: units(m.Start), End: units(m.End)})
		}
		convert := new(convertStage)
		inBytes := func(i int, _ Match) Match { return convert.inBytes.Match(convert.inBytes.Hits[i]) }
		same(t, "offsets in UTF-16", run(t, random, convert.after(&replay{random, matches}, UTF16, 0), text.String(), inBytes), converted)
	}
}
