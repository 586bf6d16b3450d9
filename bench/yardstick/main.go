// Yardstick times the textbook double-array Aho-Corasick scan: one byte at a
// time, one cursor, every overlapping match visited. Speed targets are ratios
// to it, measured in the same run.
//
//	go run main.go WORDS TEXT
//
// It prints "MB/s matches", the best of five passes.
package main

import (
	"fmt"
	"log"
	"math"
	"math/bits"
	"os"
	"slices"
	"strings"
	"time"
)

const root = 1

type state struct{ base, check, fail, out uint32 } // check is the parent; 0 is free

type output struct{ length, next uint32 }

type automaton struct {
	states  []state
	outputs []output
	used    []uint64 // one bit a slot
	from    [257]int // where the last search for a node of this degree ended
}

// place returns a base at which every label's slot is free.
func (a *automaton) place(labels []int) int {
	base := max(a.from[len(labels)]-64, labels[0]+2) - labels[0]
	for ; ; base += 64 {
		for len(a.states) < base+512 {
			a.states = append(a.states, make([]state, 64)...)
			a.used = append(a.used, 0)
		}
		free := ^uint64(0)
		for _, c := range labels {
			word, bit := (base+c)/64, (base+c)%64
			free &^= a.used[word]>>bit | a.used[word+1]<<(64-bit)
		}
		if free != 0 {
			base += bits.TrailingZeros64(free)
			a.from[len(labels)] = base + labels[0]
			return base
		}
	}
}

func (a *automaton) next(s uint32, c byte) uint32 {
	for {
		if t := a.states[s].base + uint32(c); a.states[t].check == s {
			return t
		}
		if s == root {
			return root
		}
		s = a.states[s].fail
	}
}

// build lays out sorted, distinct, non-empty words layer by layer.
func build(words []string) *automaton {
	type node struct {
		slot  uint32
		words []string
	}
	a := &automaton{outputs: make([]output, 1)}
	layer := []node{{root, words}}
	for depth := 0; len(layer) > 0; depth++ {
		var below []node
		for _, n := range layer {
			rest := n.words
			if len(rest[0]) == depth {
				rest = rest[1:]
			}
			var labels, starts []int
			for i, w := range rest {
				if i == 0 || w[depth] != rest[i-1][depth] {
					labels, starts = append(labels, int(w[depth])), append(starts, i)
				}
			}
			if labels == nil {
				continue
			}
			starts = append(starts, len(rest))
			base := a.place(labels)
			a.states[n.slot].base = uint32(base)
			for i, c := range labels {
				child := state{check: n.slot, fail: root}
				if n.slot != root {
					child.fail = a.next(a.states[n.slot].fail, byte(c))
				}
				child.out = a.states[child.fail].out
				if len(rest[starts[i]]) == depth+1 {
					a.outputs = append(a.outputs, output{uint32(depth + 1), child.out})
					child.out = uint32(len(a.outputs) - 1)
				}
				a.states[base+c] = child
				a.used[(base+c)/64] |= 1 << ((base + c) % 64)
				below = append(below, node{uint32(base + c), rest[starts[i]:starts[i+1]]})
			}
		}
		layer = below
	}
	return a
}

func (a *automaton) scan(text []byte) (matches, checksum uint64) {
	s := uint32(root)
	for i, c := range text {
		s = a.next(s, c)
		for o := a.states[s].out; o != 0; o = a.outputs[o].next {
			matches++
			checksum += uint64(o) + uint64(i) + uint64(a.outputs[o].length)
		}
	}
	return matches, checksum
}

func read(path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	return data
}

var sink uint64 //nolint:unused // only written, so that the scan is not optimized away

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: yardstick WORDS TEXT")
	}
	words := strings.FieldsFunc(string(read(os.Args[1])), func(r rune) bool { return r == '\n' })
	slices.Sort(words)
	a, text := build(slices.Compact(words)), read(os.Args[2])

	best, matches := math.Inf(1), uint64(0)
	for range 5 {
		start := time.Now()
		matches, sink = a.scan(text)
		best = min(best, time.Since(start).Seconds())
	}
	fmt.Printf("%.1f %d\n", float64(len(text))/best/1e6, matches)
}
