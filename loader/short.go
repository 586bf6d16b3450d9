package loader

import (
	"runtime/debug"

	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/text/symbols"
)

// begin starts a scan of a whole text. It returns the first hits, which count from 0, and the
// scanner that holds them or finds the rest. That is nil if all are in room. The text is a string so
// that all arguments fit in registers, which saves a tenth of a short call.
func (d *Dict) begin(room *scan.Short, whole string, o ScanOptions) (*scanner, []scan.Hit) {
	text := symbols.Bytes(whole)
	s, n, ok := d.tryShort(room, text, &o)
	switch {
	case !ok:
		s = d.startScan(o)
		s.text = scan.Text{Bytes: text, Final: true}
		return s, nil
	case s != nil:
		return s, s.batch.Hits
	}
	return nil, room.Hits[:n]
}

// tryShort scans a text that fits one window, without the cost of a full scan. It leaves n hits
// in room, or else returns a scanner whose only batch has them. If ok is false, the caller must
// scan in full, which also explains any fault.
func (d *Dict) tryShort(room *scan.Short, text []byte, o *ScanOptions) (s *scanner, n int, ok bool) {
	v := d.view.Load()
	if v == nil || !v.plan.TakesWhole(text) || !o.known() || o.Allow != nil && !o.Allow.scans() {
		return nil, 0, false
	}
	if o.Also != nil {
		return d.tryShortAlso(room, text, *o)
	}
	wasOn := debug.SetPanicOnFault(true) // this is Dict.read, without the calls
	defer func() {
		if debug.SetPanicOnFault(wasOn); !ok {
			_ = recover()
		}
	}()
	p, done := &v.plan, false
	if p.HasWordEngine(o.Words) {
		n, done = p.WordsShort(room, text, o.Mode == Longest)
	}
	switch f := p.ShortFilter(text); {
	case f == nil || done:
	case f.Sketches():
		n, done = p.SketchShort(f, room, text, o.Words, o.Mode == Longest)
	default:
		used := p.MarkShort(f, room, text)
		if done = used == 0; !done {
			n, done = p.WalkShort(f, room, used, text, o.Words, o.Mode == Longest)
		}
	}
	// Stages only drop and convert matches, so they have no work where there is none.
	if (!done || n > 0) && (o.needsStages() || p.Judges(o.Words)) {
		return nil, 0, false
	}
	if !done {
		s = scanners.Get().(*scanner)
		s.ended, s.err = true, nil
		if done = s.core.Whole(p, text, o.Words, o.Mode == Longest, &s.batch); !done {
			scanners.Put(s)
		}
	}
	return s, n, done && v.file.Intact() && d.view.Load() == v
}

func (d *Dict) scans() bool { return !d.info.NoScan && d.view.Load() != nil }
