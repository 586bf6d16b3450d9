package boundary

import "unicode/utf8"

// WordStart returns the nearest place, from text[at] back, at which a whole word may start. It
// stops at the last character that does not start before limit.
func WordStart(text []byte, at, limit int) int {
	for !Starts(text, at) {
		_, size := utf8.DecodeLastRune(text[:at])
		if at-size < limit {
			break
		}
		at -= size
	}
	return at
}

// WordEnd returns the nearest place, from text[at] on, at which a whole word may end. It stops
// after the last character that does not end past limit.
func WordEnd(text []byte, at, limit int) int {
	for !Ends(text, at) {
		_, size := utf8.DecodeRune(text[at:])
		if at+size > limit {
			break
		}
		at += size
	}
	return at
}

// Before serves a text that may go on, and ends with a whole character. It returns a place, at or
// before text[at], whose [WordStart] is no later than that of any place from at on. If open is
// false, a word may start at that place whatever follows.
func Before(text []byte, at int) (place int, open bool) {
	parts := func(at int) bool { return text[at] < utf8.RuneSelf && basic[text[at]] != joins } // as a line's end does
	if at = min(at, len(text)); at == 0 || parts(at-1) {
		return at, false
	}
	if last := Decided(text); at > last {
		if at = last; parts(last) {
			return last + 1, false
		}
	}
	for n := 1; n < utf8.UTFMax && at > 0 && !utf8.RuneStart(text[at]) && text[at-1] >= utf8.RuneSelf; n++ {
		at--
	}
	return at, true
}
