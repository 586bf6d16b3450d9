// Package pattern runs a regular expression over the characters of whole words, one
// at a time, as a deterministic automaton whose states are made on first use.
package pattern

import (
	"encoding/binary"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
)

const (
	// maxInstructions bounds the time of one step.
	maxInstructions = 20_000
	// maxCached is the bytes of states that are kept. Past it they are all dropped,
	// and made again as needed.
	maxCached = 8 << 20
	// few is the most characters that are cheaper to try than to list a state's children.
	few = 8
)

// Pattern is a compiled expression. It is not safe for concurrent use.
type Pattern struct {
	// Start is the state before the first character.
	Start *State

	program *syntax.Prog
	edges   []rune // ascending: the characters between two are alike to the program
	states  map[string]*State
	cached  int

	seen           []bool // by instruction
	stack, reached []uint32
	key            []byte
}

// State is what the characters so far leave possible.
type State struct {
	// Accepts says that they match.
	Accepts bool
	// Only lists, ascending, the characters that can follow, unless they are Many.
	Only []rune
	Many bool

	waiting []uint32 // instructions
	before  rune     // stands for the last character, as assertions see it
	next    []*State // by class
}

// dead is the state from which nothing matches.
var dead = new(State)

// Compile parses an expression in Go's syntax. With raw set a character is a byte,
// of which only ASCII letters have a case. Under foldCase, words are in lower case.
func Compile(expression string, foldCase, raw bool) (*Pattern, error) {
	flags := syntax.Perl
	if raw {
		chars := make([]rune, len(expression))
		for i := range chars {
			chars[i] = rune(expression[i])
		}
		expression = string(chars)
	} else if foldCase {
		flags |= syntax.FoldCase
	}
	tree, err := syntax.Parse(expression, flags)
	if err != nil {
		return nil, err
	}
	if raw && strings.Contains(expression, "(?") {
		if tree, err = syntax.Parse(shieldHighBytes(expression), flags); err != nil {
			return nil, err
		}
	}
	if size(tree) > maxInstructions {
		return nil, fmt.Errorf("the pattern is too large, at over %d instructions; shorten it, or lower its repeat counts", maxInstructions)
	}
	if raw && foldCase {
		lowerASCII(tree)
	}
	p := &Pattern{states: map[string]*State{}}
	if p.program, err = syntax.Compile(tree.Simplify()); err != nil {
		return nil, err
	}
	p.seen, p.edges = make([]bool, len(p.program.Inst)), edges(p.program)
	p.Start = p.state([]uint32{uint32(p.program.Start)}, -1)
	return p, nil
}

// size estimates the instructions of an expression, before they are made.
func size(tree *syntax.Regexp) int {
	total := 1
	if tree.Op == syntax.OpLiteral {
		total = len(tree.Rune)
	}
	for _, sub := range tree.Sub {
		total = min(total+size(sub), maxInstructions+1)
	}
	if tree.Op == syntax.OpRepeat {
		total *= max(1, tree.Min, tree.Max)
	}
	return total
}

// ranges returns the characters that an instruction reads, as pairs of first and last.
func ranges(inst *syntax.Inst) []rune {
	if len(inst.Rune) != 1 {
		return inst.Rune
	}
	char := inst.Rune[0]
	pairs := []rune{char, char}
	for other := unicode.SimpleFold(char); syntax.Flags(inst.Arg)&syntax.FoldCase != 0 && other != char; other = unicode.SimpleFold(other) {
		pairs = append(pairs, other, other)
	}
	return pairs
}

func edges(program *syntax.Prog) []rune {
	all := []rune{'\n', '\n' + 1, '0', '9' + 1, 'A', 'Z' + 1, '_', '_' + 1, 'a', 'z' + 1} // for assertions
	seen := map[*rune]bool{}                                                              // repeats share their class
	for i := range program.Inst {
		if inst := &program.Inst[i]; len(inst.Rune) > 0 && !seen[&inst.Rune[0]] {
			seen[&inst.Rune[0]] = true
			for j, char := range ranges(inst) {
				all = append(all, char+rune(j%2))
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// Class returns a number that characters share if the pattern cannot tell them apart.
func (p *Pattern) Class(char rune) int {
	class, _ := slices.BinarySearch(p.edges, char+1)
	return class
}

// Next returns the state after a character of a class, or nil if nothing can match.
func (p *Pattern) Next(s *State, class int) *State {
	if s.next == nil || s.next[class] == nil {
		return p.fill(s, class)
	}
	if s.next[class] == dead {
		return nil
	}
	return s.next[class]
}

func (p *Pattern) fill(s *State, class int) *State {
	if p.cached > maxCached {
		for _, old := range p.states {
			old.next = nil
		}
		p.states, p.cached = map[string]*State{}, 0
	}
	char := rune(0)
	if class > 0 {
		char = p.edges[class-1]
	}
	var waiting []uint32
	for _, pc := range p.closure(s.waiting, syntax.EmptyOpContext(s.before, char)) {
		if inst := &p.program.Inst[pc]; inst.Op != syntax.InstMatch && inst.MatchRune(char) {
			waiting = append(waiting, inst.Out)
		}
	}
	next := dead
	if len(waiting) > 0 {
		slices.Sort(waiting)
		next = p.state(slices.Compact(waiting), char)
	}
	if s.next == nil {
		p.states[string(p.keyOf(s.waiting, s.before))] = s // again, if it was dropped
		s.next = make([]*State, len(p.edges)+1)
		p.cached += 8 * len(s.next)
	}
	s.next[class] = next
	return p.Next(s, class)
}

func (p *Pattern) keyOf(waiting []uint32, before rune) []byte {
	p.key = append(p.key[:0], byte(before))
	for _, pc := range waiting {
		p.key = binary.LittleEndian.AppendUint32(p.key, pc)
	}
	return p.key
}

func (p *Pattern) state(waiting []uint32, before rune) *State {
	if syntax.IsWordChar(before) {
		before = 'a'
	} else if before >= 0 && before != '\n' {
		before = ' '
	}
	if s := p.states[string(p.keyOf(waiting, before))]; s != nil {
		return s
	}
	s := &State{waiting: waiting, before: before}
	p.states[string(p.key)] = s
	p.cached += 8*cap(waiting) + 200

	for _, pc := range p.closure(waiting, syntax.EmptyOpContext(before, -1)) {
		s.Accepts = s.Accepts || p.program.Inst[pc].Op == syntax.InstMatch
	}
	for _, pc := range p.closure(waiting, ^syntax.EmptyOp(0)) {
		for pair := range slices.Chunk(ranges(&p.program.Inst[pc]), 2) {
			for char := pair[0]; char <= pair[1]; char++ {
				if s.Only = append(s.Only, char); len(s.Only) > few {
					s.Only, s.Many = nil, true
					return s
				}
			}
		}
	}
	slices.Sort(s.Only)
	s.Only = slices.Compact(s.Only)
	return s
}

// closure returns the instructions that read a character or match, and that some
// others lead to where the given assertions hold. It is valid until the next call.
func (p *Pattern) closure(from []uint32, holds syntax.EmptyOp) []uint32 {
	clear(p.seen)
	p.stack, p.reached = append(p.stack[:0], from...), p.reached[:0]
	for len(p.stack) > 0 {
		pc := p.stack[len(p.stack)-1]
		if p.stack = p.stack[:len(p.stack)-1]; p.seen[pc] {
			continue
		}
		p.seen[pc] = true
		switch inst := &p.program.Inst[pc]; inst.Op {
		case syntax.InstFail:
		case syntax.InstAlt, syntax.InstAltMatch:
			p.stack = append(p.stack, inst.Out, inst.Arg)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(inst.Arg)&^holds == 0 {
				p.stack = append(p.stack, inst.Out)
			}
		case syntax.InstCapture, syntax.InstNop:
			p.stack = append(p.stack, inst.Out)
		default:
			p.reached = append(p.reached, pc)
		}
	}
	return p.reached
}
