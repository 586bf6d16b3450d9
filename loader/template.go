package loader

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/datdict/datdict/internal/text/symbols"
)

// slot is what a template fills in.
type slot int

const (
	noSlot slot = iota
	textSlot
	wordSlot
	valueSlot
	idSlot
)

var slots = map[string]slot{"{text}": textSlot, "{word}": wordSlot, "{value}": valueSlot, "{id}": idSlot}

// templatePart is some literal text, and then a slot.
type templatePart struct {
	literal string
	slot    slot
}

// template is a parsed [ReplaceOptions.Template].
type template struct {
	source  string
	parts   []templatePart
	hasText bool
}

var firstValue = &template{parts: []templatePart{{slot: valueSlot}}}

// templateCache holds the last few templates that were parsed, so that a message does not pay
// for parsing. Readers take no lock.
type templateCache struct {
	recent [8]atomic.Pointer[template]
	added  atomic.Uint32
}

func (c *templateCache) parsed(source string) (*template, error) {
	for i := range c.recent {
		if t := c.recent[i].Load(); t != nil && t.source == source {
			return t, nil
		}
	}
	source = strings.Clone(source) // the caller's may be part of something large, or lent by C
	parts, err := parseTemplate(source)
	if err != nil {
		return nil, err
	}
	t := &template{source, parts, slices.ContainsFunc(parts, func(p templatePart) bool { return p.slot == textSlot })}
	c.recent[(c.added.Add(1)-1)%uint32(len(c.recent))].Store(t)
	return t, nil
}

func parseTemplate(template string) (parts []templatePart, _ error) {
	for template != "" {
		i := strings.IndexAny(template, "{}")
		if i < 0 {
			return append(parts, templatePart{literal: template}), nil
		}
		literal, rest := template[:i], template[i:]
		name := rest[:strings.IndexByte(rest, '}')+1]
		switch {
		case len(rest) > 1 && rest[1] == rest[0]:
			parts, template = append(parts, templatePart{literal: literal + rest[:1]}), rest[2:]
		case slots[name] != noSlot:
			parts, template = append(parts, templatePart{literal, slots[name]}), rest[len(name):]
		default:
			return nil, fmt.Errorf("the template has a stray brace at %.20q; it takes {text}, {word}, {value} and {id}, and {{ and }} for braces", rest)
		}
	}
	return parts, nil
}

// fillIn appends the template to p.out, for a match of the word with an ID.
func (p *replacer) fillIn(id int, text []byte) {
	out := p.out
	for _, part := range p.template.parts {
		switch out = appendShort(out, part.literal); part.slot {
		case textSlot:
			out = appendShort(out, symbols.String(text))
		case idSlot:
			out = strconv.AppendUint(out, uint64(id), 10)
		case wordSlot, valueSlot:
			if p.out = out; p.appendEntry(part.slot, id, text) != nil {
				return
			}
			out = p.out
		}
	}
	p.out = out
}

// appendEntry appends a word or its first value to p.out, and leaves any error in p.err too.
func (p *replacer) appendEntry(what slot, id int, text []byte) error {
	owner, own := p.dict.owner(p.opts.Also, id)
	start := len(p.out)
	if what == wordSlot {
		p.out, p.err = owner.AppendWord(p.out, own)
	} else {
		_, p.err = owner.readValue(&p.scratch, own, 0)
		p.out = append(p.out, p.scratch...)
	}
	p.keepCase(start, text)
	return p.err
}

// appendShort is append, but spares a call for a byte or none.
func appendShort(dst []byte, s string) []byte {
	switch len(s) {
	case 0:
		return dst
	case 1:
		return append(dst, s[0])
	}
	return append(dst, s...)
}
