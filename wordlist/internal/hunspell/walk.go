package hunspell

import "slices"

// A walker puts affixes on a stem in every way that Hunspell could take them off:
// up to two at one end, the inner and the outer, and then one at the opposite end.
type walker struct {
	*Language
	// The stacked affixes are the suffixes, except under COMPLEXPREFIXES.
	stacked, opposite classes

	// The rest is the state of one walk.
	flags   flagSet // the stem's
	visit   func(form []byte, affixes int) bool
	buffers [4][]byte // for the stem, and for the word after each affix
}

// walk visits the forms of a stem, each with its number of affixes, until visit
// returns false. A form is only valid during the call.
func (w *walker) walk(stem string, flags flagSet, visit func(form []byte, affixes int) bool) {
	if flags.has(w.onlyInCompound) {
		return
	}
	w.flags, w.visit = flags, visit
	w.buffers[0] = append(w.buffers[0][:0], stem...)
	word := w.buffers[0]
	if !w.finish(word, chain{}, nil) {
		return
	}
	for _, f := range flags {
		if !w.stack(word, chain{}, f, nil) {
			return
		}
	}
	// An opposite affix may allow a class that the stem itself lacks.
	for _, f := range flags {
		if class := w.opposite[f]; class != nil {
			for _, g := range class.allowed {
				if !flags.has(g) && !w.stack(word, chain{}, g, class.sponsors[g]) {
					return
				}
			}
		}
	}
}

// A chain is the stacked affixes that a word has so far.
type chain struct {
	affixes [2]*affix
	n       int
}

// stack visits the forms that go on from word with an affix of class f. Like the
// methods below, it returns false once visit has, or the context is done.
func (w *walker) stack(word []byte, c chain, f flag, sponsors *class) bool {
	c.n++
	return w.ctx.Err() == nil && w.stacked[f].each(word, func(a *affix) bool {
		form, fits := a.apply(w.buffers[c.n][:0], word, w.fullStrip)
		if !fits {
			return true
		}
		w.buffers[c.n], c.affixes[c.n-1] = form, a
		more := w.ctx.Err() == nil && w.finish(form, c, sponsors)
		for i := 0; more && c.n < len(c.affixes) && i < len(a.next); i++ {
			more = w.stack(form, c, a.next[i], sponsors)
		}
		return more
	})
}

// finish visits word as it is, and with each opposite affix that the stem or the
// chain allows. A chain that owes its start to some sponsors can only end with one of them.
func (w *walker) finish(word []byte, c chain, sponsors *class) bool {
	stack := c.affixes[:c.n]
	complete, circumfix, crosses := c.n == 0 && !w.flags.has(w.needAffix), false, true
	allowing := [3]flagSet{w.flags}
	for i, a := range stack {
		complete, circumfix, crosses = complete || !a.needsAffix, circumfix || a.circumfix, crosses && a.crosses
		allowing[i+1] = a.next
	}
	if sponsors == nil && complete && !circumfix && len(word) > 0 && !w.visit(word, c.n) {
		return false
	}
	end := func(a *affix) bool {
		// Of a word's affixes, one must need no other, and a circumfix needs both its halves.
		if c.n > 0 && !a.crosses || a.needsAffix && (c.n == 0 || !complete) || a.circumfix != circumfix {
			return true
		}
		form, fits := a.apply(w.buffers[3][:0], word, w.fullStrip)
		w.buffers[3] = form
		return !fits || len(form) == 0 || w.visit(form, c.n+1)
	}
	if !crosses || len(w.opposite) == 0 {
		return true
	}
	if sponsors != nil {
		return sponsors.each(word, end)
	}
	for i, flags := range allowing[:c.n+1] {
		for _, f := range flags {
			class := w.opposite[f]
			if class != nil && !slices.ContainsFunc(allowing[:i], func(earlier flagSet) bool { return earlier.has(f) }) && !class.each(word, end) {
				return false
			}
		}
	}
	return true
}

// eachSimpleForm visits the forms of a stem that have one affix. Unlike all its
// forms, they are never more than the lines of the .aff file.
func (w *walker) eachSimpleForm(stem []byte, flags flagSet, visit func(form []byte)) {
	try := func(a *affix) bool {
		if form, fits := a.apply(nil, stem, w.fullStrip); fits && !a.needsAffix && !a.circumfix {
			visit(form)
		}
		return true
	}
	for _, f := range flags {
		w.stacked[f].each(stem, try)
		w.opposite[f].each(stem, try)
	}
}
