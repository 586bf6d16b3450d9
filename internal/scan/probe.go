package scan

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/symbols"
)

// Probe walks the trie from each start in line, until a word ends or the steps
// are spent. It reports whether one did. Where it does not apply, it spends them all.
func (s *Scanner) Probe(line []byte, steps *int) bool {
	if s.plan.array.File == nil || s.table.Folding != nil || s.IsStaged() {
		*steps = 0
	}
	table, units, text := s.table, &s.plan.file.Units, symbols.String(line)
	for start, next := 0, 0; start < len(text) && *steps > 0; start = next {
		for state, end := uint32(format.Root), start; state != 0 && end < len(text); *steps-- {
			symbol, size := table.Next(text[end:])
			if end += size; next == start {
				next = end
			}
			state = units.Child(state, symbol)
			if units.At(state).IsWord() && s.opts.starts(line, start) && s.opts.ends(line, end) {
				return true
			}
		}
	}
	return false
}
