package scan

import (
	"bytes"
	"unicode"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/trie/keys"
)

// conditionStage drops the matches that fail their word's condition.
type conditionStage struct {
	from Stage
	plan *Plan
}

func (s *conditionStage) after(from Stage, p *Plan) Stage {
	s.from, s.plan = from, p
	return s
}

func (s *conditionStage) Next(t *Text, b *Batch) error {
	err := s.from.Next(t, b)
	b.keep(func(m Match) bool { return s.plan.Admits(t.Bytes, int(m.Start-t.Base), int(m.End-t.Base), m.ID) })
	return err
}

// Admits reports whether an occurrence of a word at text[start:end] meets the word's condition.
func (p *Plan) Admits(text []byte, start, end, id int) bool {
	c := p.payload.Condition(uint32(id))
	if c&format.WordEdge != 0 {
		boundary.Prepare()
		starts, ends := boundary.Starts(text, start), boundary.Ends(text, end)
		if !starts && !ends || !starts && c&format.WordStart == format.WordStart || !ends && c&format.WordEnd == format.WordEnd {
			return false
		}
	}
	return c&format.Capitals == 0 || p.isCapitals(text[start:max(start, end)])
}

// isCapitals reports whether a match holds no small letter. In raw bytes only ASCII has case.
func (p *Plan) isCapitals(match []byte) bool {
	return !bytes.ContainsFunc(match, func(char rune) bool {
		return 'a' <= char && char <= 'z' || char > unicode.MaxASCII && p.symbols.Kind == keys.Text && unicode.In(char, unicode.Ll, unicode.Lt)
	})
}
