package domain

import (
	"slices"
	"unicode"
	"unicode/utf8"
)

// appendLabel appends a label, in Punycode (RFC 3492) unless it is ASCII. The encoder of
// package idna allocates, which a lookup must not.
func appendLabel(dst []byte, label []rune) []byte {
	plain := !slices.ContainsFunc(label, func(char rune) bool { return char >= utf8.RuneSelf })
	if !plain {
		dst = append(dst, "xn--"...)
	}
	done := 0
	for _, char := range label {
		if char < utf8.RuneSelf {
			dst, done = append(dst, byte(char)), done+1
		}
	}
	if done > 0 && !plain {
		dst = append(dst, '-')
	}
	// Each other character, the least first, is coded as the steps since the one before.
	for at, steps, bias, damping := rune(utf8.RuneSelf), 0, 72, 700; done < len(label); at, steps = at+1, steps+1 {
		next := rune(unicode.MaxRune)
		for _, char := range label {
			if char >= at {
				next = min(next, char)
			}
		}
		at, steps = next, steps+int(next-at)*(done+1)
		for _, char := range label {
			if char < at {
				steps++
			} else if char == at {
				done++
				dst, bias = appendNumber(dst, steps, bias), nextBias(steps/damping, done)
				steps, damping = 0, 2
			}
		}
	}
	return dst
}

func appendNumber(dst []byte, number, bias int) []byte {
	const digits = "abcdefghijklmnopqrstuvwxyz0123456789"
	for place := len(digits); ; place += len(digits) {
		least := min(max(place-bias, 1), 26)
		if number < least {
			return append(dst, digits[number])
		}
		dst = append(dst, digits[least+(number-least)%(len(digits)-least)])
		number = (number - least) / (len(digits) - least)
	}
}

func nextBias(steps, done int) (bias int) {
	for steps += steps / done; steps > 455; steps /= 35 {
		bias += 36
	}
	return bias + 36*steps/(steps+38)
}
