package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/datdict/datdict/builder"
)

// inheritKeys takes over the kind of key of compiled inputs.
func (j *job) inheritKeys(inputs []*input) error {
	var first *input
	for _, s := range inputs {
		info, compiled := s.Dictionary()
		if !compiled || j.keysGiven {
			continue
		}
		keys := builder.Words
		if info.Domains {
			keys = builder.Domains
		} else if info.Addresses {
			keys = builder.Addresses
		}
		if first != nil && keys != j.build.Keys {
			return fmt.Errorf("%s and %s hold different kinds of key; choose with --keys", first.name, s.name)
		}
		first, j.build.Keys = s, keys
	}
	return nil
}

// inherit takes over the options of compiled inputs.
func (j *job) inherit(inputs []*input) error {
	o := &j.build
	var first *input
	for _, s := range inputs {
		info, compiled := s.Dictionary()
		if !compiled || j.build.Keys != builder.Words && !info.Domains && !info.Addresses {
			continue
		}
		its, before := foldingOf(info), *o
		j.given.fill(o, its)
		if flag := foldingDiffers(o, &before); first != nil && flag != "" {
			return fmt.Errorf("%s and %s fold differently; choose with %s, or drop all folding with --fold none", first.name, s.name, flag)
		}
		first = cmp.Or(first, s)
		if len(j.paths()) == 1 && foldingDiffers(o, its) == "" && (info.Compressed != o.Compress || len(o.Meta) > 0) && (info.Binary || !o.Binary) {
			o.NoScan, o.Compact = o.NoScan || info.NoScan, o.Compact || info.Compact // only the compression or the metadata changes
		}
		o.Binary = o.Binary || info.Binary
	}
	return nil
}

// inheritConditions has wordlists read as those of a compiled input were. A compiled
// word keeps the condition that it has, so a flag that comes too late draws a warning.
func (j *job) inheritConditions(inputs []*input, fb *feedback) {
	o, asked := &j.build, j.build
	for _, s := range inputs {
		info, compiled := s.Dictionary()
		if !compiled || o.Keys != builder.Words {
			continue
		}
		if asked.Wildcards && !info.Wildcards || asked.ExactCapitals && !info.ExactCapitals {
			fb.warn(s.name + ": its words match as they did, since --wildcards and --exact-capitals say how wordlists are read; to change that, compile its wordlist again")
		}
		o.Wildcards = o.Wildcards || info.Wildcards
		o.ExactCapitals = o.ExactCapitals || info.ExactCapitals && o.FoldCase
	}
}

// inheritMeta keeps the metadata of compiled inputs, except where --meta names the key.
func (j *job) inheritMeta(inputs []*input, fb *feedback) {
	kept := map[string]string{}
	for _, s := range inputs {
		info, _ := s.Dictionary()
		for _, key := range slices.Sorted(maps.Keys(info.Meta)) {
			kept[key] = cmp.Or(kept[key], info.Meta[key])
			if _, given := j.build.Meta[key]; !given && kept[key] != info.Meta[key] {
				fb.warn(fmt.Sprintf("%s: its metadata %.40q is dropped for that of an earlier input; choose with --meta", s.name, key))
			}
		}
	}
	maps.Copy(kept, j.build.Meta)
	j.build.Meta = kept
}
