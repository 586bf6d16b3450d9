package scan

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/symbols"
)

// Probe walks the trie from each start in line, until a word ends or the steps
// are spent. It reports whether one did. Where it does not apply, it spends them all.
func (s *Scanner) Probe(line []byte, steps *int) bool {
	if s.engine.trie.Compact != nil || s.symbolTable.Rules != nil {
		*steps = 0
	}
	units, text := &s.engine.file.Units, symbols.String(line)
	for start, next := 0, 0; start < len(text) && *steps > 0; start = next {
		for state, r := uint32(format.Root), s.engine.symbols.Read(text[start:]); state != 0 && r.Next(); *steps-- {
			if next == start {
				next += r.End
			}
			state = units.Child(state, r.Symbol)
			if units.At(state).IsWord() && s.accepts(line, start, start+r.End) {
				return true
			}
		}
	}
	return false
}
