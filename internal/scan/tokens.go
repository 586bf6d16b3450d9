package scan

import (
	"math/bits"

	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/text/symbols"
)

// A byte of a token is of these classes.
const (
	classDigit     = 1 << iota
	classHexLetter // A to F
	classEarly     // A to O
	classLate      // P to Z
	classDot
	classHyphen
	classUnderscore
	classColon
)

// planes holds the bytes of a token, those of an anchor, digits and colons.
type planes [reach/64 + 2]block

func tokenClassifier(sets uint32) *classifier {
	return newClassifier(sets, digits, "ABCDEFabcdef", earlyLetters, lateLetters, ".", "-", "_", ":")
}

var (
	nameBytes    = tokenClassifier((0xFF &^ classColon) | classDot<<8)
	addressBytes = tokenClassifier(classDigit | classHexLetter | classDot | classColon | classDot<<8 | classDigit<<16 | classColon<<24)
)

// margin is how far from its anchor a token and its context can reach.
const margin = blocklist.MaxToken + blocklist.Context

// tokenFinder finds the names or addresses that a blocklist covers in a text.
type tokenFinder struct {
	planes planes
	found  []blocklist.Found
}

// findTokens judges the tokens that have an anchor from at to stop, and returns where the
// last ends. No match starts before floor.
func (s *tokenFinder) findTokens(set *blocklist.Set, kernel *Kernel, text string, origin, at, stop, floor int) (next int) {
	classes, p := nameBytes, &s.planes
	if set.Networks != nil {
		classes = addressBytes
	}
	seen := text[origin:min(len(text), stop+margin)]
	p[len(seen)/64] = [4]uint64{}
	kernel.classify(p[:], symbols.Bytes(seen), classes)

	var runs blocklist.Runs
	next = at
	for word := (at - origin) / 64; origin+64*word < stop; word++ {
		anchors := p[word][1]
		if set.Networks != nil { // a dot after a digit, or a colon
			anchors = anchors&(p[word][2]<<1|1) | p[word][3]
		}
		for {
			if done := next - origin - 64*word; done > 0 {
				anchors &^= 1<<uint(done) - 1
			}
			anchor := 64*word + bits.TrailingZeros64(anchors)
			if anchors == 0 || origin+anchor >= stop {
				break
			}
			start, end := p.token(anchor)
			switch next = origin + end; {
			case end-start > blocklist.MaxToken:
			case set.Networks == nil:
				if dots := p.within(1, start, end); end-start <= 64 && dots&(dots>>1) == 0 {
					if id, plain := set.FindPlain(text, origin+start, next); plain {
						if id >= 0 {
							s.found, floor = append(s.found, blocklist.Found{Start: origin + start, End: next, ID: id}), next
						}
						break
					}
				}
				if s.found, next = set.AppendNames(s.found, text, origin+start, next, floor, &runs); len(s.found) > 0 {
					floor = s.found[len(s.found)-1].End
				}
			case p.mayHoldAddress(start, end):
				s.found = set.AppendAddresses(s.found, text, origin+start, next)
			}
		}
	}
	return next
}

// token returns the run of token bytes around one.
func (p *planes) token(at int) (start, end int) {
	word, place := uint(at)/64, uint(at)%64
	// The 64 bytes on each side are read whole, so that no branch depends on where words part.
	before := ^(p[word][0]<<(63-place) | p[max(word, 1)-1][0]>>1>>place&-uint64(min(word, 1)))
	after := ^(p[word][0]>>place | p[word+1][0]<<1<<(63-place))
	start, end = at+1-bits.LeadingZeros64(before), at+bits.TrailingZeros64(after)
	for before == 0 && start > 0 && p.inToken(start-1) {
		start--
	}
	for after == 0 && p.inToken(end) {
		end++
	}
	return start, end
}

func (p *planes) inToken(at int) bool { return p[at/64][0]>>(at%64)&1 != 0 }

// mayHoldAddress passes over times, versions and decimals: it wants three dots, two colons
// in a row, or seven.
func (p *planes) mayHoldAddress(start, end int) bool {
	if end-start > 64 {
		return true
	}
	colons := p.within(3, start, end)
	return bits.OnesCount64(p.within(1, start, end)) >= 3 || colons&(colons>>1) != 0 || bits.OnesCount64(colons) >= 7
}

// within returns a plane's bits for a token of up to 64 bytes.
func (p *planes) within(plane int, start, end int) uint64 {
	from := uint(start)
	return (p[from/64][plane]>>(from%64) | p[uint(end-1)/64][plane]<<1<<(63-from%64)) & (1<<uint(end-start) - 1)
}
