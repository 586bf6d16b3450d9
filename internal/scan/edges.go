package scan

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/boundary"
)

// edges says which ends of every match must be those of a whole word. The engines see to these, and
// leave to a stage only the conditions that differ from word to word.
type edges struct{ start, end bool }

var bothEdges = edges{true, true}

// edgesOf returns what all words of a dictionary need, given the condition that they share.
func edgesOf(every format.Condition) edges {
	return edges{every&format.WordStart == format.WordStart, every&format.WordEnd == format.WordEnd}
}

// condition returns what a match that has these edges is known to meet.
func (e edges) condition() (c format.Condition) {
	if e.start {
		c |= format.WordStart
	}
	if e.end {
		c |= format.WordEnd
	}
	return c
}

func (e edges) starts(text []byte, at int) bool { return !e.start || boundary.Starts(text, at) }
func (e edges) ends(text []byte, at int) bool   { return !e.end || boundary.Ends(text, at) }

// edges returns those of a scan, which may ask for whole words.
func (p *Plan) edges(words bool) edges {
	return edges{words || p.shared.start, words || p.shared.end}
}

// Judges reports whether a scan needs a stage for the conditions of its words.
func (p *Plan) Judges(words bool) bool { return p.judges[bit(words)] }
