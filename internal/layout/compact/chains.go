package compact

import "github.com/datdict/datdict/internal/trie"

// link is the arc of an only child that is no word. Nearly all arcs of digests and
// URLs are links, so each symbol's is coded once for all.
type link struct{ bits, size, tally uint64 }

func linkToken(symbol int) (token uint32, extra uint64) {
	class, extra := symbolClass(uint32(symbol))
	return class<<flagBits | isNested | isLast, extra
}

// chain returns the nodes whose links lead up to a state's own arc.
func (e *encoder) chain(s uint32) []trie.Node {
	return e.List.Nodes()[e.states[s].chain[0]:e.states[s].chain[1]]
}

// codeLinks starts a round with the codes so far.
func (e *encoder) codeLinks() {
	for symbol := range e.links {
		token, extra := linkToken(symbol)
		length := e.cost(headCode, token, 0)
		e.links[symbol] = link{bits: uint64(e.codes[headCode].words[token]) | uint64(symbol)&(1<<extra-1)<<length, size: length + extra}
	}
	e.uncoded = false
}

// tallyLinks ends a round.
func (e *encoder) tallyLinks() {
	for symbol, l := range e.links {
		if token, _ := linkToken(symbol); l.tally > 0 {
			e.cost(headCode, token, l.tally)
		}
	}
}

func (e *encoder) measureChain(s uint32, copies uint64) (size uint64) {
	for _, n := range e.chain(s) {
		l := &e.links[n.Label()]
		size, l.tally = size+l.size, l.tally+copies
	}
	return size
}

func (e *encoder) writeChain(s uint32) {
	for _, n := range e.chain(s) {
		l := &e.links[n.Label()]
		e.out.Put(l.bits, l.size)
	}
}
