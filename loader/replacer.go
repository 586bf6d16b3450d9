package loader

import (
	"io"
	"math"
	"sync"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/text/recase"
)

// replacer changes a text, given its matches in the order of their ends. It serves a string, a
// stream and a field alike.
type replacer struct {
	dict     *Dict
	opts     ReplaceOptions
	template *template

	text    *scan.Text // what is at hand
	whole   scan.Text  // a text that is all in memory
	scanner *scanner   // has the matches that are yet to be taken; nil if there are none
	stretches

	out      []byte
	w        io.Writer // if set, takes out whenever that is long
	done     int64     // the text before this offset is in out, or written
	replaced int64
	err      error

	lent    bool   // out is the caller's
	own     []byte // is out otherwise
	scratch []byte
	recaser recase.Recaser
}

var replacers = sync.Pool{New: func() any { return new(replacer) }}

// newReplacer returns a replacer that still needs its text.
func (d *Dict) newReplacer(o *ReplaceOptions, t *template) *replacer {
	p := replacers.Get().(*replacer)
	p.dict, p.opts, p.template, p.out, p.done, p.replaced = d, *o, t, p.own[:0], 0, 0
	p.forgetStretches()
	return p
}

func (p *replacer) appendTo(dst []byte) { p.out, p.lent = dst, true }

// start begins on a text that is all in memory.
func (p *replacer) start(text []byte) {
	p.whole, p.text, p.done = scan.Text{Bytes: text, Final: true}, &p.whole, 0
	p.forgetStretches()
}

func (p *replacer) release() {
	if p.scanner != nil {
		p.scanner.release()
	}
	if !p.lent {
		p.own = p.out
	}
	p.dict, p.opts, p.text, p.whole.Bytes, p.scanner, p.out, p.w, p.err, p.lent = nil, ReplaceOptions{}, nil, nil, nil, nil, nil, nil, false
	if cap(p.own)+cap(p.scratch)+24*cap(p.open) <= maxPooled {
		replacers.Put(p)
	}
}

func (p *replacer) between(start, end int64) []byte {
	return p.text.Bytes[start-p.text.Base : end-p.text.Base : end-p.text.Base]
}

// needed returns the offset of the first byte that the replacer may still read.
func (p *replacer) needed() int64 { return max(0, p.done-scan.Behind) }

func (p *replacer) take(b *scan.Batch) {
	for _, h := range b.Hits {
		p.add(Match(b.Match(h)))
	}
}

// joins reports whether matches may overlap, and so must be joined into stretches.
func (p *replacer) joins() bool { return p.opts.All || p.opts.Widen }

func (p *replacer) add(m Match) {
	if p.joins() {
		p.cover(m)
	} else {
		p.replace(m)
	}
}

// apply appends a whole text to p.out, given all its matches.
func (p *replacer) apply(text []byte, matches []Match) error {
	p.start(text)
	for _, m := range matches {
		p.add(m)
	}
	p.finish()
	return p.err
}

// takeAtHand changes as much of a stream as the text at hand decides.
func (p *replacer) takeAtHand() error {
	s := p.scanner
	for p.err == nil && s.scan(&s.text) {
		p.take(&s.batch)
		p.catchUp(s.batch.Settled)
	}
	switch {
	case p.err != nil:
	case s.err != nil:
		return s.err
	case s.text.Final:
		p.finish()
	default:
		p.catchUp(s.batch.Settled)
	}
	return p.err
}

// finishWhole changes the rest of a text that is all in memory.
func (p *replacer) finishWhole() error {
	if p.scanner != nil && !p.scanner.ended {
		return p.takeAtHand()
	}
	p.finish()
	return p.err
}

// finish changes the rest of the text, once all matches have been added.
func (p *replacer) finish() {
	if p.joins() {
		p.settle(math.MaxInt64)
	}
	p.copyUpTo(p.text.End())
}

// catchUp changes the text before an offset, from which later matches start.
func (p *replacer) catchUp(settled int64) {
	if p.joins() {
		settled = p.settle(settled)
	}
	p.copyUpTo(settled)
}

func (p *replacer) copyUpTo(offset int64) {
	if p.done < offset && p.err == nil {
		p.out, p.done = append(p.out, p.between(p.done, offset)...), offset
	}
}

// replace writes the text up to the end of a match or a stretch. A stretch that is partly
// written already does not count again.
func (p *replacer) replace(m Match) {
	if p.err != nil {
		return
	}
	begun := m.Start < p.done
	p.copyUpTo(m.Start)
	switch text := p.between(p.done, m.End); {
	case p.opts.Mask != "":
		p.mask(text)
	case begun:
	case p.opts.With != nil:
		start := len(p.out)
		p.out = p.opts.With(p.out, m.ID, text)
		p.keepCase(start, text)
	default:
		p.fillIn(m.ID, text)
	}
	if !begun && p.err == nil {
		p.replaced++
	}
	if p.done = m.End; p.w != nil && len(p.out) >= readSize && p.err == nil {
		p.err = p.flush()
	}
}

func (p *replacer) mask(text []byte) {
	chars, out, mask := len(text), p.out, p.opts.Mask
	if !p.dict.info.Binary {
		chars = utf8.RuneCount(text)
	}
	for ; len(mask) == 1 && chars > 0; chars-- { // which spares a call for each
		out = append(out, mask[0])
	}
	for range chars {
		out = append(out, mask...)
	}
	p.out = out
}

// keepCase gives the end of p.out, from an offset on, the case of a match, if that is asked for.
func (p *replacer) keepCase(start int, match []byte) {
	if p.opts.KeepCase {
		p.scratch = append(p.scratch[:0], p.out[start:]...)
		p.out = p.recaser.Append(p.out[:start], p.scratch, match, p.dict.info.Binary)
	}
}

func (p *replacer) flush() (err error) {
	if len(p.out) > 0 {
		_, err = p.w.Write(p.out)
	}
	p.out = p.out[:0]
	return err
}
