package format

// Condition says which occurrences of a word in a text are matches. The zero Condition
// allows all. Each bit refuses some, so a|b asks for both conditions, and a&b allows
// whatever either allows.
type Condition uint8

// A Condition is at most one of the first four, with or without Capitals. Whole words
// start and end where they do for the loader's ScanOptions.Words.
const (
	WordEdge  Condition = 0b0001 // a match starts a whole word, or ends one
	WordEnd   Condition = 0b0011 // it ends one, as *darn does
	WordStart Condition = 0b0101 // it starts one, as darn* does
	WholeWord Condition = 0b0111 // it does both
	Capitals  Condition = 0b1000 // it holds no lower-case or title-case letter
)

// Allows reports whether an occurrence may match, given whether a whole word may start
// where it starts, and end where it ends.
func (c Condition) Allows(startsWord, endsWord bool) bool {
	refused := c & WholeWord
	if startsWord {
		refused >>= 1
	}
	if endsWord {
		refused >>= 2
	}
	return refused&1 == 0
}

// NeedsCapitals reports whether a match must hold no lower-case or title-case letter.
func (c Condition) NeedsCapitals() bool { return c&Capitals != 0 }
