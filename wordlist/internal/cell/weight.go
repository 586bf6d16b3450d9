package cell

import (
	"strconv"
	"strings"
)

// ParseWeight reads a whole number, which a spreadsheet may have written as 120.0
// or 1.20E+02. It moves digits, since a float would round the large ones.
func ParseWeight(s string) (int64, bool) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return n, true
	}
	var exponent int64
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		var err error
		if exponent, err = strconv.ParseInt(s[i+1:], 10, 8); err != nil {
			return 0, false
		}
		s = s[:i]
	}
	whole, fraction, pointed := strings.Cut(s, ".")
	if pointed && !IsDigits(fraction) || !IsDigits(strings.TrimLeft(whole, "+-")) {
		return 0, false
	}
	digits, shift := whole+fraction, int(exponent)-len(fraction)
	for ; shift < 0 && strings.HasSuffix(digits, "0"); shift++ {
		if digits = digits[:len(digits)-1]; strings.TrimLeft(digits, "+-") == "" {
			return 0, true
		}
	}
	if shift < 0 {
		return 0, false
	}
	n, err := strconv.ParseInt(digits+strings.Repeat("0", shift), 10, 64)
	return n, err == nil
}

// IsDigits reports whether s is one or more ASCII digits.
func IsDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
