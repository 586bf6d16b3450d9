//go:build !amd64 || purego

package scan

import "github.com/datdict/datdict/format"

// hasVectors is false, so the two functions that stand in for assembly are never called.
const hasVectors = false

func walkBMI(*trie, string) (state uint32, unit format.Unit, rest int) { return }

func (s *Scanner) decodeVector(_ []byte, at, n int) (int, int) { return at, n }

// BestKernel returns the fastest kernel that this machine runs.
func BestKernel() Kernel { return Go }

func (s *Scanner) narrowSymbols(n int) { narrowGo(&s.work, n) }

func (s *Scanner) sortByEnd(hits []Hit, n int) { sortByEndGo(&s.work, hits, n) }

func (s *Scanner) markStarts(hits []Hit) { markStartsGo(&s.work, hits) }

func (s *Scanner) seed(n int, base uint32) int { return seedGo(&s.work, n, base) }

func (s *Scanner) step(walks, hits int) (int, int) {
	return stepGo(&s.work, &s.engine.trie, walks, hits)
}
