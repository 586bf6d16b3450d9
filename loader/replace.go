package loader

import "io"

// ReplaceOptions say what to replace, and by what.
type ReplaceOptions struct {
	// Words is as in [ScanOptions].
	Words bool
	// With appends to dst what replaces text, a match of the word with an ID. It
	// must not keep either slice. If With is nil, a match is replaced by the word's
	// first value, or by nothing if it has none.
	With func(dst []byte, id int, text []byte) []byte
}

// Replace copies a text from r to w with each [Longest] match replaced, in
// constant memory, and returns how many were. All other bytes pass as they are.
// On a live pipe it keeps up as [Dict.ScanReader] does.
func (d *Dict) Replace(w io.Writer, r io.Reader, o ReplaceOptions) (replaced int64, err error) {
	s := d.newScanner(ScanOptions{Mode: Longest, Words: o.Words})
	defer s.release()
	s.reader = r

	var out, value []byte
	var done int64 // the text before this offset is in out, or written
	flush := func() (err error) {
		if len(out) > 0 {
			_, err = w.Write(out)
		}
		out = out[:0]
		return err
	}
	for {
		for s.scanText() {
			for _, h := range s.batch.Hits {
				m := match(s.batch.StartOrigin, s.batch.EndOrigin, h)
				out = append(out, s.text[done-s.base:m.Start-s.base]...)
				if o.With != nil {
					out = o.With(out, m.ID, s.matched(m))
				} else if _, err := d.readValue(&value, m.ID, 0); err != nil {
					return replaced, err
				}
				out, done = append(out, value...), m.End
				if replaced++; len(out) >= readSize {
					if err := flush(); err != nil {
						return replaced, err
					}
				}
			}
		}
		if s.err != nil {
			return replaced, s.err
		}
		out, done = append(out, s.text[done-s.base:s.core.Settled()-s.base]...), s.core.Settled()
		if err := flush(); err != nil || s.final {
			return replaced, err
		}
		s.err = s.fill(s.core.Needed())
	}
}
