package main

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/internal/escape"
	"github.com/datdict/datdict/loader"
)

// maxDrawn is the most states that --dot draws. Past it, Graphviz is slow
// to route the fail edges and nobody can read the result.
const maxDrawn = 1000

func dumpCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "dump",
		Usage:     "print a dictionary's automaton",
		ArgsUsage: "DICT",
		Description: `Each line is a state: SLOT, BASE, CHECK (its parent), FAIL, and 1 if a word ends
there or else 0. The root is slot 1.

Examples:
  datq dump words.dat | head
  datq dump small.dat --dot | dot -Tsvg > automaton.svg`,
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "dot", Usage: fmt.Sprintf("draw the automaton for Graphviz, if it has at most %d states", maxDrawn)},
			jsonFlag(),
		},
	}, noArgs, func(q *query) error {
		if q.ctx.Bool("dot") {
			return draw(q)
		}
		return printEach(q, q.dict.States(), q.printState)
	})
}

func (q *query) printState(s loader.State) error {
	dst := q.number(q.begin(q.out.Data), "slot", int64(s.Slot))
	dst = q.number(dst, "base", int64(s.Base))
	dst = q.number(dst, "check", int64(s.Check))
	dst = q.number(dst, "fail", int64(s.Fail))
	switch {
	case q.json:
		dst = strconv.AppendBool(q.key(dst, "terminal"), s.ID >= 0)
	case s.ID >= 0:
		dst = append(dst, '1')
	default:
		dst = append(dst, '0')
	}
	return q.print(q.separator(dst))
}

func draw(q *query) error {
	if q.json {
		return cliapp.Usagef("give --dot or --json, not both")
	}
	if q.info.States > maxDrawn && !q.hasRules() { // for those, the loader has its own refusal
		return fmt.Errorf("%s has %d states, too many to draw (the limit is %d); compile fewer words, or dump without --dot",
			q.path, q.info.States, maxDrawn)
	}
	dst := append(q.out.Data, "digraph automaton {\n\trankdir=LR;\n\tnode [shape=circle];\n"...)
	for s, err := range q.dict.States() {
		if err == nil {
			dst, err = q.drawState(dst, s)
		}
		if err != nil {
			return err
		}
		q.out.Data = dst
		if err := q.out.Spill(); err != nil {
			return err
		}
		dst = q.out.Data
	}
	q.out.Data = append(dst, "}\n"...)
	return nil
}

// drawState appends a state, the edge from its parent, and its fail edge.
func (q *query) drawState(dst []byte, s loader.State) ([]byte, error) {
	if s.ID < 0 {
		dst = fmt.Appendf(dst, "\t%d;\n", s.Slot)
	} else {
		word, err := q.dict.AppendWord(nil, s.ID)
		if err != nil {
			return nil, err
		}
		dst = fmt.Appendf(dst, "\t%d [shape=doublecircle, label=\"%[1]d\\n%s\"];\n", s.Slot, escape.DOT(nil, word))
	}
	if s.Check != 0 {
		char := []byte{byte(s.Char)}
		if !q.info.Binary {
			char = utf8.AppendRune(nil, s.Char)
		}
		dst = fmt.Appendf(dst, "\t%d -> %d [label=\"%s\"];\n", s.Check, s.Slot, escape.DOT(nil, char))
	}
	if s.Fail != 0 {
		dst = fmt.Appendf(dst, "\t%d -> %d [style=dashed, color=gray, constraint=false];\n", s.Slot, s.Fail)
	}
	return dst, nil
}
