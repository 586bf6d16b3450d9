package loader

import (
	"errors"
	"io"

	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/internal/text/symbols"
)

// ReplaceOptions say what to replace, and by what.
type ReplaceOptions struct {
	// Words, Allow and Also are as in [ScanOptions].
	Words       bool
	Allow, Also *Dict
	// With appends to dst what replaces text, a match of the word with an ID. It
	// must not keep either slice. Without With, Template or Mask, a match is
	// replaced by the word's first value, or by nothing if it has none.
	With func(dst []byte, id int, text []byte) []byte
	// Template, unless it is empty, replaces each match, with {text} as matched, {word},
	// the first {value} and {id} filled in. {{ and }} are braces. What is filled in is
	// never read as a template. A dictionary keeps its last eight templates parsed.
	Template string
	// KeepCase puts the replacement in lower case if the match is, and in upper case if
	// the match is and has two letters or more. Otherwise, if the match starts with a
	// capital, so does the replacement. In a Template it changes only {word} and {value}.
	KeepCase bool
	// Mask, unless it is empty, replaces each character of a match, or each byte in a
	// binary dictionary.
	Mask string
	// All replaces every match, not only the [Longest] ones, so that no part of any is
	// left. Matches that overlap form one stretch, which is replaced once, as a match of its
	// leftmost longest word. Matches that only touch stay apart.
	All bool
	// Widen grows each match to the ends of the words that it stands in, by the rule of
	// [ScanOptions.Words], and by at most 1,024 bytes on each side. Matches that then
	// overlap form one stretch, as under All.
	Widen bool
}

// scanning returns the options of the scan that finds what o replaces.
func (o *ReplaceOptions) scanning() ScanOptions {
	mode := Longest
	if o.All {
		mode = All
	}
	return ScanOptions{Mode: mode, Words: o.Words, Allow: o.Allow, Also: o.Also}
}

// prepare checks o, and returns what replaces a match unless With or Mask does.
func (d *Dict) prepare(o *ReplaceOptions) (*template, error) {
	switch masks := o.Mask != ""; {
	case o.With != nil && masks, o.Template != "" && (masks || o.With != nil):
		return nil, errors.New("replacing takes one of With, Template and Mask")
	case o.KeepCase && masks:
		return nil, errors.New("replacing takes KeepCase or Mask, not both")
	case o.Template != "":
		return d.templates.parsed(o.Template)
	}
	return firstValue, nil
}

// ReplaceString returns text with its matches replaced. If there is none it returns text itself,
// and does not allocate. With an error it returns the empty string.
func (d *Dict) ReplaceString(text string, o ReplaceOptions) (string, error) {
	p, err := d.startReplacing(nil, symbols.Bytes(text), &o)
	if p == nil {
		if err != nil {
			return "", err
		}
		return text, nil
	}
	defer p.release()
	if err := p.finishWhole(); err != nil {
		return "", err
	}
	return string(p.out), nil
}

// AppendReplaced appends text to dst with its matches replaced, and allocates only to grow dst.
// The two must not overlap. With an error it returns dst as it was.
func (d *Dict) AppendReplaced(dst, text []byte, o ReplaceOptions) ([]byte, error) {
	p, err := d.startReplacing(&dst, text, &o)
	if p == nil {
		if err != nil {
			return dst, err
		}
		return append(dst, text...), nil
	}
	defer p.release()
	if err := p.finishWhole(); err != nil {
		return dst, err
	}
	return p.out, nil
}

// Replace copies a text from r to w with its matches replaced, and returns how many matches or
// stretches were. All other bytes pass as they are. On a live pipe it keeps up as
// [Dict.ScanReader] does. Its memory is constant, except that it holds a whole stretch for With,
// KeepCase or {text}.
func (d *Dict) Replace(w io.Writer, r io.Reader, o ReplaceOptions) (replaced int64, err error) {
	if size, ok := shortReader(r); ok {
		return d.replaceShort(w, r, size, &o)
	}
	t, err := d.prepare(&o)
	if err != nil {
		return 0, err
	}
	p := d.newReplacer(&o, t)
	defer p.release()
	p.scanner, p.w = d.startCovering(o.scanning()), w
	s := p.scanner
	for s.reader, p.text = r, &s.text; ; s.err = s.fill(min(s.needed(), p.needed())) {
		if err := p.takeAtHand(); err != nil {
			return p.replaced, err
		}
		if err := p.flush(); err != nil || s.text.Final {
			return p.replaced, err
		}
	}
}

// replaceShort is Replace for a reader that holds a short text in memory.
func (d *Dict) replaceShort(w io.Writer, r io.Reader, size int, o *ReplaceOptions) (replaced int64, err error) {
	room := shortTexts.Get().(*shortText)
	defer shortTexts.Put(room)
	text := room.read(r, size)
	p, err := d.startReplacing(nil, text, o)
	if p == nil {
		if err == nil && size > 0 {
			_, err = w.Write(text)
		}
		return 0, err
	}
	defer p.release()
	p.w = w
	if err = p.finishWhole(); err == nil {
		err = p.flush()
	}
	return p.replaced, err
}

// startCovering starts a scan whose matches cover all that those of o do. Of the words that end at
// one place it may give only the longest, which keeps its time linear in the text.
func (d *Dict) startCovering(o ScanOptions) *scanner {
	core := o.core()
	core.Chains = !core.Longest
	return d.newScanner(core, o.Allow, o.Also)
}

// startReplacing scans a whole text up to its first matches, and returns a replacer that has
// taken them, or nil if there is none. The replacer appends to dst, if that is given.
func (d *Dict) startReplacing(dst *[]byte, text []byte, o *ReplaceOptions) (*replacer, error) {
	t, err := d.prepare(o)
	if err != nil {
		return nil, err
	}
	var room scan.Short
	asked := o.scanning()
	s, n, ok := d.tryShort(&room, text, &asked)
	if !ok {
		s = d.startCovering(asked)
		s.text = scan.Text{Bytes: text, Final: true}
		s.scan(&s.text)
	}
	first := scan.Batch{Hits: room.Hits[:n]}
	if s != nil {
		if first, err = s.batch, s.err; len(first.Hits) == 0 {
			s.release()
		}
	}
	if len(first.Hits) == 0 {
		return nil, err
	}
	p := d.newReplacer(o, t)
	if p.scanner = s; dst != nil {
		p.appendTo(*dst)
	}
	p.start(text)
	p.take(&first)
	return p, nil
}
