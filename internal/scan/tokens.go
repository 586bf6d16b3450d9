package scan

import (
	"math/bits"

	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/text/symbols"
)

// A byte is of these classes. Each is some low nibbles under some high ones, so that a
// vector kernel finds all with two shuffles.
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

// nibbleClasses holds the classes that each low nibble allows, and then each high one.
var nibbleClasses = func() (table [32]uint8) {
	for class, members := range []string{"0123456789", "ABCDEFabcdef", "ABCDEFGHIJKLMNOabcdefghijklmno", "PQRSTUVWXYZpqrstuvwxyz", ".", "-", "_", ":"} {
		for _, c := range members {
			table[c&15] |= 1 << class
			table[16+c>>4] |= 1 << class
		}
	}
	return table
}()

var byteClasses = func() (table [256]uint8) {
	for c := range table {
		table[c] = nibbleClasses[c&15] & nibbleClasses[16+c>>4]
	}
	return table
}()

// planes holds, for each 64 bytes of a text, a bit for each byte that is in any of the
// classes of a set: the token's, the anchor's, digits and colons.
type planes [reach/64 + 2][4]uint64

// The sets of classes for the planes, a byte each.
const (
	nameSets    = (0xFF &^ classColon) | classDot<<8
	addressSets = classDigit | classHexLetter | classDot | classColon | classDot<<8 | classDigit<<16 | classColon<<24
)

func classifyGo(out *planes, text []byte, sets uint32) {
	for i := 0; i < len(text); i += 64 {
		var four [4]uint64
		for j := i; j < min(i+64, len(text)); j += 8 {
			classes := uint64(0)
			for k, c := range text[j:min(j+8, len(text))] {
				classes |= uint64(byteClasses[c]) << (8 * k & 63)
			}
			for plane := range four {
				const ones = 0x0101010101010101
				in := classes & (uint64(uint8(sets>>(8*plane))) * ones)
				four[plane] |= (in&(0x7F*ones) + 0x7F*ones | in) & (0x80 * ones) * 0x0002040810204081 >> 56 << ((j - i) & 63)
			}
		}
		out[i/64] = four
	}
}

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
	sets, p := uint32(nameSets), &s.planes
	if set.Networks != nil {
		sets = addressSets
	}
	seen := text[origin:min(len(text), stop+margin)]
	p[len(seen)/64] = [4]uint64{}
	kernel.classify(p, symbols.Bytes(seen), sets)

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
