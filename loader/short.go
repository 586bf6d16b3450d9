package loader

import (
	"runtime/debug"

	"github.com/datdict/datdict/internal/scan"
)

// fewHits is room on a caller's stack for the matches in a short text.
type fewHits = [scan.ShortHits]scan.Hit

// begin returns either all the matches in a whole text, or a scanner that will find them.
func (d *Dict) begin(few *fewHits, text []byte, o ScanOptions) (*scanner, []scan.Hit) {
	if v := d.view.Load(); v != nil && v.engine.TakesShort(text) && o.Allow == nil && o.Offsets == Bytes && uint(o.Mode) <= uint(Longest) {
		if n := d.tryShort(v, few, text, scan.Options{Longest: o.Mode == Longest, Words: o.Words}); n >= 0 {
			return nil, few[:n]
		}
	}
	s := d.startScan(o)
	s.text, s.final = text, true
	return s, nil
}

// tryShort is tryLookup for a short text. It returns how many hits there are, or less than 0.
func (d *Dict) tryShort(v *view, few *fewHits, text []byte, o scan.Options) (n int) {
	n = void
	wasOn := debug.SetPanicOnFault(true)
	defer func() {
		if debug.SetPanicOnFault(wasOn); n == void {
			_ = recover() // the scanner meets it again
		}
	}()
	found := v.engine.Short(few, text, o)
	if !v.file.Intact() || d.view.Load() != v {
		return void
	}
	return found
}
