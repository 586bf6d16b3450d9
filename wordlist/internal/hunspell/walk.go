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
		for _, sponsor := range w.opposite[f] {
			for _, g := range sponsor.next {
				if sponsor.crosses && !flags.has(g) && !w.stack(word, chain{}, g, sponsor) {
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
// methods below, it returns false once visit has.
func (w *walker) stack(word []byte, c chain, f flag, sponsor *affix) bool {
	c.n++
	for _, a := range w.stacked[f] {
		form, fits := a.apply(w.buffers[c.n][:0], word, w.fullStrip)
		if !fits {
			continue
		}
		w.buffers[c.n], c.affixes[c.n-1] = form, a
		if !w.finish(form, c, sponsor) {
			return false
		}
		if c.n == len(c.affixes) {
			continue
		}
		for _, g := range a.next {
			if !w.stack(form, c, g, sponsor) {
				return false
			}
		}
	}
	return true
}

// finish visits word as it is, and with each opposite affix that the stem or the
// chain allows. A chain that owes its start to a sponsor can only end with that.
func (w *walker) finish(word []byte, c chain, sponsor *affix) bool {
	stack := c.affixes[:c.n]
	complete, circumfix, crosses := c.n == 0 && !w.flags.has(w.needAffix), false, true
	allowing := [3]flagSet{w.flags}
	for i, a := range stack {
		complete, circumfix, crosses = complete || !a.needsAffix, circumfix || a.circumfix, crosses && a.crosses
		allowing[i+1] = a.next
	}
	if sponsor == nil && complete && !circumfix && len(word) > 0 && !w.visit(word, c.n) {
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
	if sponsor != nil {
		return end(sponsor)
	}
	for i, flags := range allowing[:c.n+1] {
		for _, f := range flags {
			class := w.opposite[f]
			if class == nil || slices.ContainsFunc(allowing[:i], func(earlier flagSet) bool { return earlier.has(f) }) {
				continue
			}
			for _, a := range class {
				if !end(a) {
					return false
				}
			}
		}
	}
	return true
}

// eachSimpleForm visits the forms of a stem that have one affix. Unlike all its
// forms, they are never more than the lines of the .aff file.
func (w *walker) eachSimpleForm(stem string, flags flagSet, visit func(form []byte)) {
	for _, f := range flags {
		for _, a := range slices.Concat(w.stacked[f], w.opposite[f]) {
			if form, fits := a.apply(nil, []byte(stem), w.fullStrip); fits && !a.needsAffix && !a.circumfix {
				visit(form)
			}
		}
	}
}
