package segment

import "math/bits"

// Log is a logarithm to base 2, in fixed point. Whole numbers make every processor
// cut a text alike, which floating point would not: a near tie could go either way.
type Log uint32

// fraction is how many bits of a Log follow the point. It leaves 8 for the whole part.
const fraction = 24

// LogWeight returns the logarithm of a word's weight. A weight below 1 counts as 1.
func LogWeight(weight int64) Log { return log2(0, uint64(max(weight, 1))) }

// Total is a sum of weights, which cannot overflow. The zero value is empty.
type Total struct{ high, low uint64 }

// Add adds a weight, unless it is negative.
func (t *Total) Add(weight int64) {
	var carry uint64
	t.low, carry = bits.Add64(t.low, uint64(max(weight, 0)), 0)
	t.high += carry
}

// Log returns the logarithm of the sum. That counts as at least 2, so that every
// token has a cost, and without weights the fewest win.
func (t Total) Log() Log { return max(log2(t.high, t.low), 1<<fraction) }

// log2 returns the logarithm of a 128-bit number, rounded down, or 0 for 0.
func log2(high, low uint64) Log {
	dropped := bits.Len64(high)
	x := high<<(64-dropped) | low>>dropped
	if x == 0 {
		return 0
	}
	result := Log(dropped + bits.Len64(x) - 1)
	// With x scaled into [1, 2), squaring it doubles its logarithm, and so brings the
	// next bit before the point.
	x <<= bits.LeadingZeros64(x)
	for range fraction {
		square, _ := bits.Mul64(x, x)
		bit := square >> 63
		result, x = result<<1|Log(bit), square<<(1-bit)
	}
	return result
}
