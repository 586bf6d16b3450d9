package naive

// Boundaries reports whether a whole word may start at an offset in a text, and whether one may end there.
func Boundaries(text string, at int) (starts, ends bool) {
	return startsWord(text, at), endsWord(text, at)
}
