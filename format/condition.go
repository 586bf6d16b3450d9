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
