package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"syscall"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/protect"
	"github.com/datdict/datdict/internal/text/wildcard"
	"github.com/datdict/datdict/wordlist"
)

// build is what a job holds while it compiles.
type build struct {
	builder *builder.Builder
	options builder.Options
	entries *wordlist.Source // nil if Python gives them
	data    bytes.Buffer     // of a build with no path
}

// list is a wordlist or a compiled dictionary, as Python names it.
type list struct {
	path    string
	origin  string // where it was found, if path is a descriptor's
	options []byte // JSON
	data    []byte // if not nil, this is read rather than the path
}

// listIn reads a list from its four texts.
func listIn(texts []text) list {
	l := list{path: texts[0].clone(), origin: texts[3].clone(), options: bytes.Clone(texts[1].bytes())}
	if texts[2].size > 0 {
		l.data = bytes.Clone(texts[2].bytes())
	}
	return l
}

func (j *job) open(l list, filter bool) (*wordlist.Source, error) {
	o := wordlist.Options{Keys: j.options.Keys, TempDir: j.options.TempDir, Filter: filter, Warn: j.warn}
	if j.options.Binary {
		o.Encoding = "binary"
	}
	if err := decode(l.options, &o); err != nil {
		return nil, err
	}
	if !filter {
		j.options.Keys, j.options.Binary = o.Format.KeysFor(o.Keys), j.options.Binary || strings.EqualFold(o.Encoding, "binary")
	}
	if l.data != nil {
		return wordlist.OpenReader(j.ctx, bytes.NewReader(l.data), l.path, o)
	}
	return wordlist.Open(j.ctx, l.path, o)
}

func decode[T builder.Options | wordlist.Options](data []byte, into *T) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

// checkOutput refuses to replace a file that is no dictionary.
func checkOutput(path string, force bool) error {
	if err := protect.Replaceable(path); err != nil && !force {
		return fmt.Errorf("%v; name another file, or replace it with force=True (%w)", err, syscall.EEXIST) //nolint:errorlint // one errno is enough
	}
	return nil
}

// startBuild starts a step. It takes a path, the temporary directory, the builder's other options
// as JSON, and perhaps the list that has the entries; and whether to force, and whether to build in memory.
func startBuild(c *call, _ *reply) error {
	j, texts, force, inMemory := c.target().job, c.allTexts(), c.allNumbers()[0] != 0, c.allNumbers()[1] != 0
	path, given := texts[0].clone(), bytes.Clone(texts[2].bytes())
	j.options = builder.Options{TempDir: texts[1].clone(), Warn: j.warn}
	if err := decode(given, &j.options); err != nil {
		return err
	}
	var entries *list
	if len(texts) > 3 {
		entries = new(listIn(texts[3:]))
	}
	return j.start(func() (err error) {
		if entries != nil {
			err = j.openEntries(*entries, given, path)
		}
		if err = cmp.Or(err, checkOutput(path, force)); err == nil && inMemory {
			j.builder, err = builder.NewTo(j.ctx, &j.data, j.options)
		} else if err == nil {
			j.builder, err = builder.New(j.ctx, path, j.options)
		}
		return err
	})
}

// openEntries opens a list. If it is a compiled dictionary, the build takes over those of its
// options that are not given.
func (j *job) openEntries(l list, given []byte, output string) (err error) {
	if j.entries, err = j.open(l, false); err != nil {
		return err
	}
	info, compiled := j.entries.Dictionary()
	if !compiled {
		in, _ := os.Stat(l.path)
		if out, err := os.Stat(output); err == nil && os.SameFile(in, out) {
			return fmt.Errorf("writing %s would overwrite the wordlist; name another file (%w)", output, syscall.EEXIST)
		}
		return nil
	}
	o := &j.options
	if l.origin != "" {
		o.Sources = map[string]uint32{l.origin: info.Checksum}
	}
	if o.FoldMap != nil { // which would be merged with the one that is given
		info.FoldMap = nil
	}
	if info.Domains {
		o.Keys = builder.Domains
	} else if info.Addresses {
		o.Keys = builder.Addresses
	}
	// Info has the options under their own names.
	its, err := json.Marshal(info)
	err = cmp.Or(err, json.Unmarshal(its, o), decode(given, o))
	o.ExactCapitals = o.ExactCapitals && o.FoldCase
	j.entries.SetKeys(o.Keys)
	return err
}

// readList starts a step. With no texts it adds the build's entries. Otherwise it takes a list; and
// whether its words are to be kept, rather than left out.
func readList(c *call, _ *reply) error {
	j := c.target().job
	if len(c.allTexts()) == 0 {
		return j.start(func() error { return j.entries.Read(j.builder.Add) })
	}
	l, mark := listIn(c.allTexts()), j.builder.Exclude
	if c.allNumbers()[0] != 0 {
		mark = j.builder.Keep
	}
	return j.start(func() error {
		s, err := j.open(l, true)
		if err != nil {
			return err
		}
		return s.Read(func(e builder.Entry) error {
			if j.options.Wildcards && e.HasCondition { // a compiled word's stars are its own
				return mark(wildcard.Quote(e.Word))
			}
			return mark(e.Word)
		})
	})
}

// add takes each entry's word and values as texts, and its weight and how many values it has as numbers.
func add(c *call, _ *reply) error {
	b, texts := c.target().job.builder, c.allTexts()
	var e builder.Entry
	for n := c.allNumbers(); len(n) > 0; texts, n = texts[1+n[1]:], n[2:] {
		e.Word, e.Weight, e.Values = texts[0].clone(), int64(n[0]), e.Values[:0]
		for i := range n[1] {
			e.Values = append(e.Values, texts[1+i].clone())
		}
		if err := b.Add(e); err != nil {
			return fmt.Errorf("entry %.60q: %w", e.Word, err)
		}
	}
	return nil
}

// exclude and keep take words.
func exclude(c *call, _ *reply) error { return c.eachWord(c.target().job.builder.Exclude) }
func keep(c *call, _ *reply) error    { return c.eachWord(c.target().job.builder.Keep) }

func (c *call) eachWord(take func(string) error) error {
	for _, word := range c.allTexts() {
		if err := take(word.clone()); err != nil {
			return err
		}
	}
	return nil
}

// finish starts the step that compiles.
func finish(c *call, _ *reply) error {
	j := c.target().job
	return j.start(func() error {
		stats, err := j.builder.Finish()
		j.words = stats.Words
		return err
	})
}

func (b *build) close() (err error) {
	if b.entries != nil {
		err = b.entries.Close()
	}
	if b.builder != nil {
		err = errors.Join(err, b.builder.Close())
	}
	return err
}
