package loader

import (
	"bytes"
	"io"
	"iter"

	"github.com/datdict/datdict/internal/scan"
)

// GrepOptions say which lines to select. The zero value selects those in which
// some word occurs.
type GrepOptions struct {
	// Words is as in [ScanOptions].
	Words bool
	// WholeLine counts only a word that is the entire line.
	WholeLine bool
	// Invert selects the lines that have no match.
	Invert bool
}

// Line is a line of a text.
type Line struct {
	Number int64  // from 1
	Offset int64  // of its first byte
	Text   []byte // without the '\n'; valid until the next step of the iteration
}

// Grep yields the selected lines of a text, each as soon as it has been read. It
// holds one whole line in memory. A word with '\n' in it matches no line.
func (d *Dict) Grep(r io.Reader, o GrepOptions) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		g := grep{scanner: d.newScanner(ScanOptions{}), opts: o, yield: yield}
		defer g.release()
		if g.reader = r; o.WholeLine {
			g.err = nil // that needs no scan data
		}
		for g.err == nil && !g.stopped && !g.final {
			searched := g.base + int64(len(g.text))
			if g.err = g.fill(g.at); g.err != nil {
				break
			}
			end := len(g.text)
			if !g.final {
				i := bytes.LastIndexByte(g.text[searched-g.base:], '\n')
				if i < 0 {
					continue
				}
				end = int(searched-g.base) + i + 1
			}
			g.lines = g.text[g.at-g.base : end]
			g.search()
		}
		if g.err == nil {
			g.err = d.read(func() error { return nil }) // an empty text has not looked yet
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
	stopped bool

	lines []byte // whole lines that are not yet decided
	at    int64  // their offset
}

func (g *grep) running() bool { return len(g.lines) > 0 && g.err == nil && !g.stopped }

func (g *grep) firstLine() []byte {
	line, _, _ := bytes.Cut(g.lines, newline)
	return line
}

// decide takes the first line, and yields it if it is selected.
func (g *grep) decide(line []byte, matched bool) {
	if matched != g.opts.Invert && !g.stopped {
		g.stopped = !g.yield(Line{g.lineAt(g.at), g.at, line[:len(line):len(line)]}, nil)
	}
	g.drop(min(len(line)+1, len(g.lines)))
}

func (g *grep) drop(n int) { g.lines, g.at = g.lines[n:], g.at+int64(n) }

// reject decides the lines before an offset, which have no match.
func (g *grep) reject(offset int64) {
	if !g.opts.Invert {
		g.drop(int(offset - g.at))
	}
	for g.at < offset && !g.stopped {
		g.decide(g.firstLine(), false)
	}
}

// denseHits is the size of a batch above which lines have so many matches that
// probing each for its first is faster than scanning it.
const denseHits = scan.MaxWindow / 8

// search decides all lines.
func (g *grep) search() {
	for g.opts.WholeLine && g.running() {
		line, found := g.firstLine(), false
		if _, found, g.err = g.dict.LookupBytes(line); g.err == nil {
			g.decide(line, found)
		}
	}

	text, base := g.lines, g.at
	g.core.Reset(&g.dict.engine, scan.Options{Words: g.opts.Words})
	for g.running() {
		g.core.Skip(g.at)
		var batch scan.Batch
		if g.err = g.dict.read(func() error { batch = g.core.Next(text, base, true); return nil }); g.err != nil {
			return
		}
		if len(batch.Hits) == 0 {
			g.reject(base + int64(len(text)))
		}
		for _, h := range batch.Hits {
			m := match(batch.StartOrigin, batch.EndOrigin, h)
			if m.Start < g.at || g.stopped || bytes.IndexByte(text[m.Start-base:m.End-base], '\n') >= 0 {
				continue
			}
			g.reject(g.at + int64(bytes.LastIndexByte(g.lines[:m.Start-g.at], '\n')+1))
			g.decide(g.firstLine(), true)
		}
		if len(batch.Hits) > denseHits {
			g.probeLines()
		}
	}
}

// probeSteps is how many steps probing may take without a match before the scan
// resumes.
const probeSteps = 256

// probeLines decides lines one by one for as long as matches come early in them.
func (g *grep) probeLines() {
	for steps := probeSteps; g.running(); {
		line, found := g.firstLine(), false
		g.err = g.dict.read(func() error {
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
