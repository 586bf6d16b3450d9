package trie

// Walk is a state on its way along a query, which is a list of symbols.
type Walk struct {
	State
	// At is the index of the query's symbol that the walk takes next.
	At int32
	// Edited is for the search to say how the walk came here. A step along the query clears it.
	Edited uint8
}
