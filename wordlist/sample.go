package wordlist

import (
	"slices"
	"strings"
)

// A sample holds each of the first denseLines lines, and then one in about every
// sparseness of those read so far: some 500 of a million. More would judge a
// mixed list better, and cost a short list more.
const (
	denseLines  = 128
	sparseness  = 40
	sampleBytes = 1 << 20
	sampleWidth = 4 << 10 // of a line, which shows its shape by then
	sampleDepth = 64      // of JSON
)

// rareStarts begin the lines that matter even when they are few: remarks, and the
// fences of a header. A sample takes rareLines for each, wherever they stand.
const (
	rareStarts = "#/;%!-."
	rareLines  = 24
)

// sample is the part of a list by which it is judged, once it is read.
type sample struct {
	lines []line
	size  int
	next  int64      // the number of the next line to take
	rare  [256]uint8 // by first byte, how many more lines to take out of turn
	last  line       // the last row so far
}

func (s *sample) begin(start []line) {
	for _, l := range start {
		s.take(l)
	}
	for _, c := range []byte(rareStarts) {
		s.rare[c] = rareLines
	}
}

// beginJSON takes the start of a JSON list, whose lines are no rows and may be of any width.
func (s *sample) beginJSON(start string) {
	for i, text := range strings.Split(start, "\n") {
		s.lines = append(s.lines, line{text: strings.TrimSuffix(text, "\r"), number: int64(i + 1), sound: true})
	}
}

// json returns the sample's start as JSON. If that stops inside a value, it is cut back
// to a whole item and closed, so that a list inside a large object can be tried.
func (s *sample) json() string {
	var text []byte
	next := int64(1)
	for i, l := range s.lines {
		if i >= denseLines && l.number > next || l.number > startBytes {
			break
		}
		text, next = append(append(append(text, strings.Repeat("\n", int(l.number-next))...), l.text...), '\n'), l.number+1
	}
	var open, closers []byte // the brackets that would close the text here, and at end
	end, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case (c == '[' || c == '{') && len(open) < sampleDepth:
			open = append(open, c+']'-'[') // } is as far from {
		case (c == ']' || c == '}') && len(open) > 0:
			open = open[:len(open)-1]
			end, closers = i+1, append(closers[:0], open...)
		case c == ',' && len(open) <= 2: // no deeper, or a row would lose members
			end, closers = i, append(closers[:0], open...)
		}
	}
	if len(open) == 0 {
		return string(text)
	}
	slices.Reverse(closers)
	return string(text[:end]) + string(closers)
}

// offer is given the first line of each row. It leaves out a later line with an odd
// quote under CSV, where that needs the lines after it.
func (s *sample) offer(l line, csv bool) {
	if len(s.lines) == 0 || l.number <= s.lines[len(s.lines)-1].number || csv && strings.Count(l.text, `"`)%2 == 1 {
		return
	}
	if l.number < s.next {
		s.rare[l.text[0]]--
	}
	s.take(l)
}

func (s *sample) take(l line) {
	if s.next = l.number + 1; len(s.lines) >= denseLines {
		s.next += l.number / sparseness
	}
	if s.size < sampleBytes {
		if len(l.text) > sampleWidth {
			l.text = strings.ToValidUTF8(l.text[:sampleWidth], "")
		}
		l.text = strings.Clone(l.text) // or it would hold on to all that was read with it
		s.lines, s.size = append(s.lines, l), s.size+len(l.text)
	}
}

// all returns the lines taken, and the last row.
func (s *sample) all() []line {
	lines := slices.Clone(s.lines)
	if n := len(lines); n > 0 && s.last.number > lines[n-1].number && len(s.last.text) <= sampleWidth {
		lines = append(lines, s.last)
	}
	return lines
}
