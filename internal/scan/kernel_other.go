//go:build !amd64 || purego

package scan

import "github.com/datdict/datdict/format"

// BestKernel returns the fastest kernel that this machine runs.
func BestKernel() Kernel { return Go }

// Try leaves every lookup to [Engine.Finish].
func (e *Engine) Try(string) int { return undecided }

func (s *Scanner) decodeFast(text []byte, at, n int) (int, int) {
	return decodeGo(&s.work, &s.engine.Symbols, text, at, n)
}

func (s *Scanner) narrowSymbols(n int) { narrowGo(&s.work, n) }

func (s *Scanner) sortByEnd(hits []Hit, n int) { sortByEndGo(&s.work, hits, n) }

func (s *Scanner) markStarts(hits []Hit) { markStartsGo(&s.work, hits) }

func (s *Scanner) runCursors(t *format.Table, n int) (part, done int) {
	return runCursorsGo(&s.work, t, n)
}

func (s *Scanner) seed(n int, base uint32) int { return seedGo(&s.work, n, base) }

func (s *Scanner) step(walks, hits int) (int, int) {
	return stepGo(&s.work, &s.engine.trie, walks, hits)
}
