package loader

import (
	"errors"
	"io"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/scan"
)

// ReplaceOptions say what to replace, and by what.
type ReplaceOptions struct {
	// Words and Allow are as in [ScanOptions].
	Words bool
	Allow *Dict
	// With appends to dst what replaces text, a match of the word with an ID. It
	// must not keep either slice. If With is nil and there is no Mask, a match is
	// replaced by the word's first value, or by nothing if it has none.
	With func(dst []byte, id int, text []byte) []byte
	// Mask, unless it is empty, replaces each character of a match, or each byte in a
	// binary dictionary.
	Mask string
	// All masks every character that any match covers, not only the longest matches.
	// It needs Mask. Matches that overlap count as one.
	All bool
}

// Replace copies a text from r to w with each [Longest] match replaced, in
// constant memory, and returns how many were. All other bytes pass as they are.
// On a live pipe it keeps up as [Dict.ScanReader] does.
func (d *Dict) Replace(w io.Writer, r io.Reader, o ReplaceOptions) (replaced int64, err error) {
	if o.All && o.Mask == "" || o.With != nil && o.Mask != "" {
		return 0, errors.New("replacing takes With or Mask, not both, and All needs Mask")
	}
	p := replacer{scanner: d.newScanner(scan.Options{Longest: !o.All, Chains: o.All, Words: o.Words}, o.Allow), opts: o, w: w}
	defer p.release()
	for p.reader = r; ; p.err = p.fill(p.needed()) {
		for p.scan(&p.text) {
			for _, h := range p.batch.Hits {
				if m := match(p.batch.StartOrigin, p.batch.EndOrigin, h); o.All {
					p.cover(m)
				} else if err := p.replace(m); err != nil {
					return p.replaced, err
				}
			}
		}
		if p.err != nil {
			return p.replaced, p.err
		}
		if err := p.catchUp(p.batch.Settled); err != nil || p.text.Final {
			return p.replaced, err
		}
	}
}

// replacer is one call of Replace.
type replacer struct {
	*scanner
	opts ReplaceOptions
	w    io.Writer

	out, value []byte
	done       int64   // the text before this offset is in out, or written
	covered    []Match // under All: the stretches that are yet to be masked
	replaced   int64
}

// cover adds a match, which ends no sooner than those before it.
func (p *replacer) cover(m Match) {
	n := len(p.covered)
	for ; n > 0 && p.covered[n-1].End > m.Start; n-- {
		m.Start = min(m.Start, p.covered[n-1].Start)
	}
	p.covered = append(p.covered[:n], m)
}

// replace writes the text up to the end of a match. A stretch that goes on with one
// that is already masked does not count again.
func (p *replacer) replace(m Match) error {
	if m.Start >= p.done {
		p.out, p.done = append(p.out, p.between(p.done, m.Start)...), m.Start
		p.replaced++
	}
	switch text := p.between(p.done, m.End); {
	case p.opts.Mask != "":
		chars := len(text)
		if !p.dict.info.Binary {
			chars = utf8.RuneCount(text)
		}
		for range chars {
			p.out = append(p.out, p.opts.Mask...)
		}
	case p.opts.With != nil:
		p.out = p.opts.With(p.out, m.ID, text)
	default:
		if _, err := p.dict.readValue(&p.value, m.ID, 0); err != nil {
			p.replaced--
			return err
		}
		p.out = append(p.out, p.value...)
	}
	if p.done = m.End; len(p.out) >= readSize {
		return p.flush()
	}
	return nil
}

// catchUp writes all text before an offset, from which later matches start.
func (p *replacer) catchUp(settled int64) error {
	n := 0
	for ; n < len(p.covered) && p.covered[n].Start <= settled; n++ {
		if err := p.replace(p.covered[n]); err != nil {
			return err
		}
	}
	if p.covered = p.covered[:copy(p.covered, p.covered[n:])]; p.done < settled {
		p.out, p.done = append(p.out, p.between(p.done, settled)...), settled
	}
	return p.flush()
}

func (p *replacer) flush() (err error) {
	if len(p.out) > 0 {
		_, err = p.w.Write(p.out)
	}
	p.out = p.out[:0]
	return err
}
