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
	// Words and Allow are as in [ScanOptions].
	Words bool
	Allow *Dict
	// WholeLine counts only a word that is the entire line, but for a '\r' at its
	// end and a byte-order mark at the start of the text.
	WholeLine bool
	// Invert selects the lines that have no match.
	Invert bool
	// Overflow, if set, keeps memory constant. The start of a line of over a
	// megabyte goes there as it is read, from offset 0: see [Line.Overflowed].
	Overflow io.WriterAt
}

// Line is a line of a text.
type Line struct {
	Number int64  // from 1
	Offset int64  // of its first byte
	Text   []byte // without the '\n'; valid until the next step of the iteration
	// Overflowed is how many bytes of the line come before Text. They are in
	// [GrepOptions.Overflow] until the next step.
	Overflowed int64
}

// Grep yields the selected lines of a text, each as soon as it has been read.
// Without Overflow it holds one whole line in memory. A word with '\n' in it
// matches no line.
func (d *Dict) Grep(r io.Reader, o GrepOptions) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		g := grep{scanner: d.newScanner(scan.Options{Words: o.Words, Lines: true}, o.Allow, Bytes), opts: o, yield: yield}
		defer g.release()
		if g.reader = r; o.WholeLine && g.view != nil && (o.Allow == nil || g.sieve.allow.view != nil) {
			g.err = nil // lookups need no scan data
		}
		for searched := int64(0); g.err == nil && !g.stopped && (!g.final || g.at < g.end()); {
			switch i := bytes.LastIndexByte(g.text[searched-g.base:], '\n'); {
			case g.final:
				g.search(g.text[g.at-g.base:])
			case i >= 0:
				g.search(g.text[g.at-g.base : int(searched-g.base)+i+1])
				searched = g.end()
			case o.Overflow != nil && g.end()-g.at > int64(g.view.longLine):
				g.searchLongLine()
				searched = g.at
			default:
				searched, g.err = g.end(), g.fill(g.at)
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
		g.stopped = !g.yield(Line{Number: g.lineAt(g.at), Offset: g.at, Text: line[:len(line):len(line)]}, nil)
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

// search decides some whole lines.
func (g *grep) search(text []byte) {
	for g.lines = text; g.opts.WholeLine && g.running(); {
		if line := g.firstLine(); g.isWord(line) {
			g.decide(line, true)
		} else if g.err == nil {
			g.decide(line, false)
		}
	}

	base := g.at
	g.restart(g.at)
	for g.running() {
		if g.sieve == nil {
			g.core.Skip(g.at)
		}
		if !g.scan(text, base, true) && g.err == nil {
			g.reject(base + int64(len(text)))
		}
		for _, h := range g.batch.Hits {
			m := match(g.batch.StartOrigin, g.batch.EndOrigin, h)
			if m.Start < g.at || g.stopped {
				continue
			}
			g.reject(g.at + int64(bytes.LastIndexByte(g.lines[:m.Start-g.at], '\n')+1))
			g.decide(g.firstLine(), true)
		}
		if len(g.batch.Hits) > denseHits && g.sieve == nil {
			g.probeLines()
		}
	}
}

// isWord reports whether the first line is a word, as it stands or without what
// its editor added. Only an occurrence that is the whole line can allow it.
func (g *grep) isWord(line []byte) bool {
	bare := bytes.TrimSuffix(line, []byte("\r"))
	if g.at == 0 {
		bare = bytes.TrimPrefix(bare, []byte("\uFEFF"))
	}
	holds := func(d *Dict) (found bool) {
		if _, found, g.err = d.LookupBytes(bare); !found && g.err == nil && len(bare) < len(line) {
			_, found, g.err = d.LookupBytes(line)
		}
		return found
	}
	return holds(g.dict) && (g.opts.Allow == nil || !holds(g.opts.Allow) && g.err == nil)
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

// longLine is the most of a line that is held when there is an overflow. No word
// is as long.
const longLine = 1 << 20

// searchLongLine decides the line that has begun, and holds only what the scan
// still needs of it.
func (g *grep) searchLongLine() {
	line := Line{Number: g.lineAt(g.at), Offset: g.at}
	matched := false
	for g.restart(g.at); g.err == nil; {
		text, _, ended := bytes.Cut(g.text[g.at-g.base:], newline)
		scanning := !matched && !g.opts.WholeLine
		if scanning {
			if matched = g.scan(text, g.at, ended || g.final); g.err != nil {
				return
			}
		}
		if ended || g.final {
			line.Text, line.Overflowed = text[:len(text):len(text)], g.at-line.Offset
			g.at = min(g.at+int64(len(text))+1, g.end())
			g.stopped = matched != g.opts.Invert && !g.yield(line, nil)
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
