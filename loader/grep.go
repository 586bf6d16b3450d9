package loader

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/datdict/datdict/internal/scan"
)

// GrepOptions say which lines to select. The zero value selects those in which
// some word occurs.
type GrepOptions struct {
	// Words, Allow and Also are as in [ScanOptions].
	Words       bool
	Allow, Also *Dict
	// WholeLine counts only a word that is the entire line, but for a '\r' at its
	// end and a byte-order mark at the start of the text.
	WholeLine bool
	// Invert selects the lines that have no match.
	Invert bool
	// Overflow, if set, keeps memory constant. The start of a line of over a
	// megabyte goes there as it is read, from offset 0: see [Line.Overflowed].
	// It is not used with Before, whose lines are held whole.
	Overflow io.WriterAt
	// Before and After are how many lines around each selected one are yielded too, each
	// once and in order, as [Line.Context].
	Before, After int
	// Max, unless it is 0, ends the search after so many selected lines and the lines After
	// the last, which are context whatever they hold.
	Max int64
}

// Line is a line of a text.
type Line struct {
	Number int64  // from 1
	Offset int64  // of its first byte
	Text   []byte // without the '\n'; valid until the next step of the iteration
	// Overflowed is how many bytes of the line come before Text. They are in
	// [GrepOptions.Overflow] until the next step.
	Overflowed int64
	Context    bool // the line was not selected, but is near one that was
}

// Grep yields the selected lines of a text, each as soon as it has been read.
// Without Overflow it holds one whole line in memory. A word with '\n' in it
// matches no line.
func (d *Dict) Grep(r io.Reader, o GrepOptions) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		g := d.newGrep(o)
		defer g.release()
		g.reader, g.yield = r, yield
		g.around.yield = func(r Record) bool { return yield(r.Line, nil) }
		for searched, t := int64(0), &g.text; g.err == nil && !g.stopped && (!t.Final || g.at < t.End()); {
			switch i := bytes.LastIndexByte(g.from(searched), '\n'); {
			case t.Final:
				g.search(g.from(g.at))
			case i >= 0:
				g.search(g.between(g.at, searched+int64(i)+1))
				searched = t.End()
			case o.Overflow != nil && o.Before == 0 && t.End()-g.at > int64(g.view.plan.LongLine):
				g.searchLongLine()
				searched = g.at
			default:
				searched, g.err = t.End(), g.fill(g.at)
			}
		}
		if g.err == nil {
			g.err = d.read(func(*view) error { return nil }) // an empty text has not looked yet
		}
		if g.err != nil && !g.stopped {
			yield(Line{}, g.err)
		}
	}
}

// grep is one call of Grep.
type grep struct {
	*scanner
	opts    GrepOptions
	yield   func(Line, error) bool
	around  selection
	plain   bool // no option needs around, so a selected line is yielded at once
	stopped bool

	lines []byte // whole lines that are not yet decided
	at    int64  // their offset
}

// newGrep returns a grep that needs releasing, even if it starts with an error.
func (d *Dict) newGrep(o GrepOptions) grep {
	g := grep{scanner: d.newScanner(scan.Options{Words: o.Words, Lines: true}, o.Allow, o.Also), opts: o, around: selection{opts: o}}
	isClosed := func(s *scanner) bool { return s != nil && s.view == nil }
	if others := g.others(); o.WholeLine && g.view != nil && errors.Is(cmp.Or(g.err, ErrNoScan), ErrNoScan) && !slices.ContainsFunc(others[:], isClosed) {
		g.scanOnlyWords()
	}
	if g.plain = o.Before == 0 && o.After == 0 && o.Max == 0; o.Before < 0 || o.After < 0 || o.Max < 0 {
		g.err = errors.New("a grep's Before, After and Max must not be negative")
	}
	return g
}

func (g *grep) running() bool { return len(g.lines) > 0 && g.err == nil && !g.stopped }

func (g *grep) firstLine() []byte {
	line, _, _ := bytes.Cut(g.lines, newline)
	return line
}

// decide takes the first line, and yields it if it is selected or is context.
func (g *grep) decide(line []byte, matched bool) {
	if selected := matched != g.opts.Invert; (selected || !g.plain) && !g.stopped {
		if l := (Line{Number: g.lineAt(g.at), Offset: g.at, Text: line[:len(line):len(line)]}); g.plain {
			g.stopped = !g.yield(l, nil)
		} else {
			g.stopped = !g.around.add(Record{Line: l}, selected)
		}
	}
	g.drop(min(len(line)+1, len(g.lines)))
}

func (g *grep) drop(n int) { g.lines, g.at = g.lines[n:], g.at+int64(n) }

// reject decides the lines before an offset, which have no match.
func (g *grep) reject(offset int64) {
	if !g.opts.Invert { // only the first and the last few can be context
		for g.around.owed > 0 && g.at < offset && !g.stopped {
			g.decide(g.firstLine(), false)
		}
		passed := int(offset - g.at)
		for n := 0; n < g.opts.Before && passed > 0; n++ {
			passed = bytes.LastIndexByte(g.lines[:passed-1], '\n') + 1
		}
		g.drop(passed)
	}
	for g.at < offset && !g.stopped {
		g.decide(g.firstLine(), false)
	}
}

// denseHits is the size of a batch above which lines have so many matches that
// probing each for its first is faster than scanning it.
const denseHits = scan.MaxWindow / 8

// search decides some whole lines.
func (g *grep) search(text []byte) {
	for g.lines = text; g.opts.WholeLine && g.running(); {
		if line := g.firstLine(); g.isWord(line) {
			g.decide(line, true)
		} else if g.err == nil {
			g.decide(line, false)
		}
	}

	g.part = scan.Text{Bytes: text, Base: g.at, Final: true}
	for g.restart(g.at); g.running(); {
		if g.core.Skip(g.at); !g.scan(&g.part) && g.err == nil {
			g.reject(g.part.End())
		}
		for _, h := range g.batch.Hits {
			m := g.batch.Match(h)
			if m.Start < g.at || g.stopped {
				continue
			}
			g.reject(g.at + int64(bytes.LastIndexByte(g.lines[:m.Start-g.at], '\n')+1))
			g.decide(g.firstLine(), true)
		}
		if len(g.batch.Hits) > denseHits {
			g.probeLines()
		}
	}
}

// scanOnlyWords prepares for WholeLine, which looks lines up. It scans only those that are
// words, to see whether they are allowed, and that needs no scan data.
func (g *grep) scanOnlyWords() {
	g.core.Reset(&g.view.plan, scan.Options{})
	if g.err = nil; g.allow != nil {
		g.allow.err = nil
	}
	if g.also != nil {
		g.also.core.Reset(&g.also.view.plan, scan.Options{})
		g.also.err = nil
	}
}

// isWord reports whether the first line is a word that is not allowed, as it stands or without
// what its editor added.
func (g *grep) isWord(line []byte) bool {
	return g.isWordOf(g.scanner, line) || g.also != nil && g.err == nil && g.isWordOf(g.also, line)
}

func (g *grep) isWordOf(s *scanner, line []byte) bool {
	bare := bytes.TrimSuffix(line, []byte("\r"))
	if g.at == 0 {
		bare = bytes.TrimPrefix(bare, []byte("\uFEFF"))
	}
	lookup := func(d *Dict) (id int) {
		if id, _, g.err = d.LookupBytes(bare); id < 0 && g.err == nil && len(bare) < len(line) {
			id, _, g.err = d.LookupBytes(line)
		}
		if id >= 0 && d.info.HasConditions { // the whole line has every boundary that a word can need
			admitted := false
			if g.err = d.read(func(v *view) error { admitted = v.plan.Admits(line, id); return nil }); !admitted || g.err != nil {
				return -1
			}
		}
		return id
	}
	id := lookup(s.dict)
	if id < 0 || g.allow == nil {
		return id >= 0
	}
	if lookup(g.allow.dict) >= 0 || g.err != nil {
		return false
	}
	// Folding may drop the line's ends, and then a shorter word can allow the match.
	word, found := g.findIn(s, line, func(m scan.Match) bool { return m.ID == id })
	if found {
		_, found = g.findIn(g.allow, line, func(m scan.Match) bool { return m.Start <= word.Start && word.End <= m.End })
	}
	return !found && g.err == nil
}

// findIn returns the first match in a line that is wanted.
func (g *grep) findIn(s *scanner, line []byte, wanted func(scan.Match) bool) (scan.Match, bool) {
	g.part = scan.Text{Bytes: line, Final: true}
	for s.core.Restart(0); s.scan(&g.part); {
		for _, h := range s.batch.Hits {
			if m := s.batch.Match(h); wanted(m) {
				return m, true
			}
		}
	}
	g.err = s.err
	return scan.Match{}, false
}

// probeSteps is how many steps probing may take without a match before the scan
// resumes.
const probeSteps = 256

// probeLines decides lines one by one for as long as matches come early in them.
func (g *grep) probeLines() {
	for steps := probeSteps; g.running(); {
		line, found := g.firstLine(), false
		g.err = g.dict.read(func(*view) error {
			found = g.core.Probe(line, &steps)
			return nil
		})
		if found {
			steps = probeSteps
		}
		if g.err != nil || steps <= 0 {
			return
		}
		g.decide(line, found)
	}
}

// searchLongLine decides the line that has begun, and holds only what the scan
// still needs of it.
func (g *grep) searchLongLine() {
	line := Line{Number: g.lineAt(g.at), Offset: g.at}
	matched := false
	for g.restart(g.at); g.err == nil; {
		text, _, ended := bytes.Cut(g.from(g.at), newline)
		scanning := !matched && !g.opts.WholeLine
		if scanning {
			g.part = scan.Text{Bytes: text, Base: g.at, Final: ended || g.text.Final}
			if matched = g.scan(&g.part); g.err != nil {
				return
			}
		}
		if ended || g.text.Final {
			line.Text, line.Overflowed = text[:len(text):len(text)], g.at-line.Offset
			g.at = min(g.at+int64(len(text))+1, g.text.End())
			g.stopped = !g.around.add(Record{Line: line}, matched != g.opts.Invert)
			return
		}
		if scanning {
			text = text[:max(0, g.needed()-g.at)]
		}
		if _, g.err = g.opts.Overflow.WriteAt(text, g.at-line.Offset); g.err == nil {
			g.at += int64(len(text))
			g.err = g.fill(g.at)
		}
	}
}
