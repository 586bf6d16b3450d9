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
	// must not keep either slice. Without With, Template or Mask, a match is
	// replaced by the word's first value, or by nothing if it has none.
	With func(dst []byte, id int, text []byte) []byte
	// Template, unless it is empty, replaces each match, with {text} as matched, {word},
	// the first {value} and {id} filled in. {{ and }} are braces. What is filled in is
	// never read as a template.
	Template string
	// KeepCase puts the replacement in lower case if the match is, and in upper case if
	// the match is and has two letters or more. Otherwise, if the match starts with a
	// capital, so does the replacement. In a Template it changes only {word} and {value}.
	KeepCase bool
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
	p, err := d.newReplacer(w, o)
	if err != nil {
		return 0, err
	}
	s := d.newScanner(scan.Options{Longest: !o.All, Chains: o.All, Words: o.Words}, o.Allow)
	defer s.release()
	for s.reader, p.stream = r, &s.stream; ; s.err = s.fill(s.needed()) {
		for s.scan(&s.text) {
			for _, h := range s.batch.Hits {
				if err := p.add(match(s.batch.StartOrigin, s.batch.EndOrigin, h)); err != nil {
					return p.replaced, err
				}
			}
		}
		if s.err != nil {
			return p.replaced, s.err
		}
		if err := p.catchUp(s.batch.Settled); err != nil || s.text.Final {
			return p.replaced, err
		}
	}
}

// replacer writes a text with the matches that it is given replaced.
type replacer struct {
	*stream  // the text
	dict     *Dict
	opts     ReplaceOptions
	template []templatePart
	w        io.Writer

	out, scratch []byte
	done         int64   // the text before this offset is in out, or written
	covered      []Match // under All: the stretches that are yet to be masked
	replaced     int64
}

var firstValue = []templatePart{{slot: valueSlot}}

// newReplacer returns a replacer that still needs its stream.
func (d *Dict) newReplacer(w io.Writer, o ReplaceOptions) (p replacer, err error) {
	p = replacer{dict: d, opts: o, template: firstValue, w: w}
	switch masks := o.Mask != ""; {
	case o.All && !masks, o.With != nil && masks, o.Template != "" && (masks || o.With != nil):
		err = errors.New("replacing takes one of With, Template and Mask, and All needs Mask")
	case o.KeepCase && masks:
		err = errors.New("replacing takes KeepCase or Mask, not both")
	case o.Template != "":
		p.template, err = parseTemplate(o.Template)
	}
	return p, err
}

// add takes the next match.
func (p *replacer) add(m Match) error {
	if !p.opts.All {
		return p.replace(m)
	}
	p.cover(m)
	return nil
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
		start := len(p.out)
		p.out = p.opts.With(p.out, m.ID, text)
		p.keepCase(start, text)
	default:
		if err := p.fillIn(m.ID, text); err != nil {
			p.replaced--
			return err
		}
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
