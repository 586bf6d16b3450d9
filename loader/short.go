package loader

import (
	"runtime/debug"

	"github.com/datdict/datdict/internal/scan"
)

// fewHits is room on a caller's stack for the matches in a short text.
type fewHits = [scan.ShortHits]scan.Hit

// begin starts a scan of a whole text. It returns the first hits, which count from 0, and the
// scanner that holds them or finds the rest. That is nil if all are in few.
func (d *Dict) begin(few *fewHits, text []byte, o ScanOptions) (*scanner, []scan.Hit) {
	if v := d.view.Load(); v != nil && v.engine.TakesWhole(text) && o.Allow == nil && o.Offsets == Bytes && uint(o.Mode) <= uint(Longest) {
		if s, hits, ok := d.tryShort(v, few, text, scan.Options{Longest: o.Mode == Longest, Words: o.Words}); ok {
			return s, hits
		}
	}
	s := d.startScan(o)
	s.text, s.final = text, true
	return s, nil
}

// tryShort is to a scan what tryLookup is to a lookup.
func (d *Dict) tryShort(v *view, few *fewHits, text []byte, o scan.Options) (s *scanner, hits []scan.Hit, ok bool) {
	wasOn := debug.SetPanicOnFault(true)
	defer func() {
		if debug.SetPanicOnFault(wasOn); !ok {
			_ = recover() // the full scan meets it again
		}
	}()
	found := true
	if n := v.engine.Short(few, text, o); n >= 0 {
		hits = few[:n]
	} else {
		s = scanners.Get().(*scanner)
		s.ended, s.err = true, nil
		if hits, found = s.core.Whole(&v.engine, text, o); !found {
			scanners.Put(s)
		}
	}
	return s, hits, found && v.file.Intact() && d.view.Load() == v
}
