package scan

import (
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/trie/keys"
)

// conditionStage drops the matches that fail their word's condition.
type conditionStage struct {
	from Stage
	plan *Plan
	// The text between these offsets holds no small letter. Long matches that overlap would
	// otherwise each read all of it.
	capitalsFrom, capitalsTo int64
}

func (s *conditionStage) after(from Stage, p *Plan) Stage {
	*s = conditionStage{from: from, plan: p}
	return s
}

func (s *conditionStage) Next(t *Text, b *Batch) error {
	err := s.from.Next(t, b)
	b.keep(func(m Match) bool { return s.admits(t, m) })
	return err
}

// Admits reports whether a text that is all one word meets that word's condition.
func (p *Plan) Admits(text []byte, id int) bool {
	s := conditionStage{plan: p}
	return s.admits(&Text{Bytes: text}, Match{0, int64(len(text)), id})
}

func (s *conditionStage) admits(t *Text, m Match) bool {
	c := s.plan.payload.Condition(uint32(m.ID))
	if c&format.WordEdge != 0 {
		boundary.Prepare()
		starts, ends := boundary.Starts(t.Bytes, int(m.Start-t.Base)), boundary.Ends(t.Bytes, int(m.End-t.Base))
		if !starts && !ends || !starts && c&format.WordStart == format.WordStart || !ends && c&format.WordEnd == format.WordEnd {
			return false
		}
	}
	return c&format.Capitals == 0 || s.isCapitals(t, m)
}

// isCapitals reports whether a match holds no small letter. It reads from the end, and passes
// over what the last match has read.
func (s *conditionStage) isCapitals(t *Text, m Match) bool {
	at := m.End
	for at > m.Start {
		if s.capitalsFrom < at && at <= s.capitalsTo {
			at = s.capitalsFrom
			continue
		}
		char, size := rune(t.Bytes[at-t.Base-1]), 1
		if char > unicode.MaxASCII && s.plan.symbols.Kind == keys.Text { // in raw bytes only ASCII has case
			if char, size = utf8.DecodeLastRune(t.Bytes[m.Start-t.Base : at-t.Base]); unicode.In(char, unicode.Ll, unicode.Lt) {
				break
			}
		} else if 'a' <= char && char <= 'z' {
			break
		}
		at -= int64(size)
	}
	s.capitalsFrom, s.capitalsTo = at, m.End
	return at <= m.Start
}
