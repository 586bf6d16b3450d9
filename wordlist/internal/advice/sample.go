package advice

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/rows"
)

// A sample holds each of the first denseLines lines, and then one in about every
// sparseness of those read so far: some 500 of a million. More would judge a
// mixed list better, and cost a short list more.
const (
	denseLines  = 128
	sparseness  = 40
	sampleBytes = 1 << 20
	sampleWidth = 4 << 10 // of a line, which shows its shape by then
	joinedLines = 32      // past which a quote is taken to be stray
	sampleDepth = 64      // of JSON
)

// rareStarts begin the lines that matter even when they are few: remarks, exceptions
// and the fences of a header. A sample takes rareLines for each, wherever they stand.
const (
	rareStarts = "#/;%!-.@|"
	rareLines  = 24
)

// Sample is the part of a list by which it is judged, once it is read.
type Sample struct {
	isRow func(text string) bool
	lines []Row
	size  int
	next  int64      // the number of the next line to take
	rare  [256]uint8 // by first byte, how many more lines to take out of turn
	last  Row        // the last row so far

	// If the list has quotes, the lines that they join are taken or left together.
	quotes bool
	joined int // lines so far of a row that is not whole
}

// NewSample starts a sample with a list's first lines. Of later ones it takes only rows.
func NewSample(start []Row, isRow func(text string) bool) *Sample {
	s := &Sample{isRow: isRow, quotes: strings.Contains(rows.Join(start), `"`)}
	for _, c := range []byte(rareStarts) {
		s.rare[c] = rareLines
	}
	s.Offer(start)
	return s
}

// SampleJSON takes the start of a JSON list, whose lines are no rows and may be of any width.
func SampleJSON(start string) *Sample {
	s := &Sample{}
	for i, text := range strings.Split(start, "\n") {
		s.lines = append(s.lines, Row{Text: strings.TrimSuffix(text, "\r"), Number: int64(i + 1)})
	}
	return s
}

// JSON returns the sample's start as JSON. If that stops inside a value, it is cut back
// to a whole item and closed, so that a list inside a large object can be tried.
func (s *Sample) JSON() string {
	var text []byte
	next := int64(1)
	for i, l := range s.lines {
		if i >= denseLines && l.Number > next || l.Number > rows.StartBytes {
			break
		}
		text, next = append(append(append(text, strings.Repeat("\n", int(l.Number-next))...), l.Text...), '\n'), l.Number+1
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

// Offer shows the sample the next lines of the list.
func (s *Sample) Offer(lines []Row) {
	for i := range lines {
		l := &lines[i]
		switch {
		case s.joined > 0:
			if s.lines[len(s.lines)-1].Number == l.Number-1 {
				s.take(*l)
			}
		case l.Number >= s.next && (len(s.lines) < denseLines || s.isRow(l.Text)):
			s.take(*l)
		case l.Text != "" && s.rare[l.Text[0]] > 0 && s.isRow(l.Text):
			s.rare[l.Text[0]]--
			s.take(*l)
		}
		if s.quotes {
			if odd := strings.Count(l.Text, `"`)%2 == 1; odd == (s.joined > 0) || s.joined == joinedLines {
				s.joined = 0
			} else {
				s.joined++
			}
		}
	}
	for _, l := range slices.Backward(lines) {
		if s.isRow(l.Text) {
			s.last = l
			break
		}
	}
}

func (s *Sample) take(l Row) {
	if s.next = l.Number + 1; len(s.lines) >= denseLines {
		s.next += l.Number / sparseness
	}
	if s.size < sampleBytes {
		if len(l.Text) > sampleWidth {
			l.Text = strings.ToValidUTF8(l.Text[:sampleWidth], "")
		}
		l.Text = strings.Clone(l.Text) // or it would hold on to all that was read with it
		s.lines, s.size = append(s.lines, l), s.size+len(l.Text)
	}
}

// Lines returns the lines taken, and the last row.
func (s *Sample) Lines() []Row {
	lines := slices.Clone(s.lines)
	if n := len(lines); n > 0 && s.last.Number > lines[n-1].Number && len(s.last.Text) <= sampleWidth && strings.Count(s.last.Text, `"`)%2 == 0 {
		lines = append(lines, s.last)
	}
	return lines
}
