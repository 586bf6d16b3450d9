package scan

import "github.com/datdict/datdict/format"

// chain walks the words that end at a state, longest first. Each must be shorter
// than the one before, which bounds the walk on a damaged file.
type chain struct {
	word  uint32 // the slot of the current word
	depth int    // its length in symbols
	ahead uint32
}

// newChain starts before the first word of a state that is at most depth deep.
func newChain(f *format.File, state uint32, depth int) chain {
	if state < f.Slots && !f.Units.At(state).IsWord() {
		state = f.Output.At(state)
	}
	return chain{depth: depth + 1, ahead: state}
}

func (c *chain) next(f *format.File) bool {
	if c.ahead == 0 || c.ahead >= f.Slots {
		return false
	}
	c.word, c.depth = c.ahead, min(c.depth-1, int(f.Depth.At(c.ahead)))
	c.ahead = f.Output.At(c.word)
	return c.depth > 0
}
