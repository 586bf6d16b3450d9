package loader

import (
	"runtime/debug"

	"github.com/datdict/datdict/internal/scan"
)

// begin starts a scan of a whole text. It returns the first hits, which count from 0, and the
// scanner that holds them or finds the rest. That is nil if all are in room.
func (d *Dict) begin(room *scan.Short, text []byte, o ScanOptions) (*scanner, []scan.Hit) {
	s, n := d.tryShort(room, text, o)
	switch {
	case n == void:
		s = d.startScan(o)
		s.text, s.final = text, true
		return s, nil
	case s != nil:
		return s, s.batch.Hits
	}
	return nil, room.Hits[:n]
}

// tryShort is to a scan what tryLookup is to a lookup. It returns void, or how many hits are
// in room, or else a scanner whose only batch has them.
func (d *Dict) tryShort(room *scan.Short, text []byte, o ScanOptions) (s *scanner, n int) {
	v := d.view.Load()
	if n = void; v == nil || !v.engine.TakesWhole(text) || o.Allow != nil || o.Offsets != Bytes || uint(o.Mode) > uint(Longest) {
		return nil, void
	}
	wasOn := debug.SetPanicOnFault(true)
	defer func() {
		if debug.SetPanicOnFault(wasOn); n == void {
			_ = recover() // the full scan meets it again
		}
	}()
	e, count, ok := &v.engine, 0, false
	if f := e.ShortFilter(text); f != nil {
		used := e.MarkShort(f, room, text)
		if ok = used == 0; !ok {
			count, ok = e.WalkShort(f, room, used, text, o.core())
		}
	}
	if !ok {
		s = scanners.Get().(*scanner)
		s.ended, s.err, s.batch.StartOrigin, s.batch.EndOrigin = true, nil, 0, 0
		if s.batch.Hits, ok = s.core.Whole(e, text, o.core()); !ok {
			scanners.Put(s)
		}
	}
	if !ok || !v.file.Intact() || d.view.Load() != v {
		return nil, void
	}
	return s, count
}
