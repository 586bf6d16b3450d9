package main

import (
	"errors"
	"strings"
	"sync"

	"github.com/datdict/datdict/loader"
)

// literal is a replacement that is the same for every match. It is pooled, since a closure for
// each call would be allocated.
type literal struct {
	text []byte
	with func(dst []byte, id int, match []byte) []byte
}

var literals = sync.Pool{New: func() any {
	l := new(literal)
	l.with = func(dst []byte, _ int, _ []byte) []byte { return append(dst, l.text...) }
	return l
}}

func (l *literal) release() {
	l.text = nil
	literals.Put(l)
}

// matching returns the options of a replacement, but for what is put in.
func (c *call) matching() loader.ReplaceOptions {
	o := c.scanOptions()
	return loader.ReplaceOptions{
		Words: o.Words, Allow: o.Allow, Also: o.Also, All: o.Mode == loader.All,
		KeepCase: c.settings.keep_case != 0, Widen: c.settings.widen != 0,
	}
}

// replacing completes them. The literal must be released after their last use.
func (c *call) replacing(o *loader.ReplaceOptions) (*literal, error) {
	l, with := literals.Get().(*literal), c.with().string()
	lacksValues := c.target().info.Words > 0 && !c.handles().hasValues()
	switch by := c.settings.by; {
	case by == byMask:
		o.Mask = with
	case by == byValue && lacksValues:
		return l, errors.New("the dictionary has no values to replace its words by; give a replacement, a mask or a template")
	case by == byValue:
	case by == byText || with == "":
		l.text, o.With = c.with().bytes(), l.with
	case lacksValues && strings.Contains(strings.ReplaceAll(with, "{{", ""), "{value}"):
		return l, errors.New("the dictionary has no values to put for {value}; use {word} or {text}")
	default:
		o.Template = with
	}
	return l, nil
}

func (c *call) replace() error {
	o, text, out := c.matching(), c.text().bytes(), room[byte](c)
	l, err := c.replacing(&o)
	if err == nil && len(text) > cap(out) {
		out, err = grow(c, out, len(text)+len(text)/4)
	}
	if err == nil {
		out, err = c.target().dict.AppendReplaced(out, text, o)
	}
	if l.release(); err != nil {
		return err
	}
	return deliver(c, out)
}

// stretches takes a text, and gives a pair of bytes and an entry for each replacement that it needs.
func stretches(c *call, r *reply) (err error) {
	o, place, count := c.matching(), r.open(tagTuple), 0
	o.With = func(dst []byte, id int, match []byte) []byte {
		if err == nil {
			r.tagged(tagTuple, 2)
			appendText(r, tagBytes, match)
			count, err = count+1, c.handles().entry(r, id)
		}
		return dst
	}
	_, failed := c.target().dict.AppendReplaced(nil, c.text().bytes(), o)
	r.setCount(place, count)
	return errors.Join(failed, err)
}

// replaceEach takes a text and then a replacement for each of its stretches. It gives bytes.
func replaceEach(c *call, r *reply) (err error) {
	o, texts := c.matching(), c.allTexts()
	o.With = func(dst []byte, _ int, _ []byte) []byte {
		texts = texts[1:]
		return append(dst, texts[0].bytes()...)
	}
	size := r.open(tagBytes)
	*r, err = c.target().dict.AppendReplaced(*r, c.text().bytes(), o)
	r.setCount(size, len(*r)-size-8)
	return err
}
