package compact

import (
	"errors"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// Writer turns a list that is labelled with symbols into the compact layout, and
// uses the list up.
type Writer struct {
	List   *trie.List
	Chars  []rune // by symbol, less one
	Pool   *scratch.Pool
	Report trie.Report
	Tuning Tuning
}

// Tuning holds what a bit of the file must save lookups, summed over all words. Less
// is faster and larger. Tests change it.
type Tuning struct {
	Directory uint64 // arcs skipped, for an entry
	Table     uint64 // hundredths of an arc, for a bit
}

// Tuned keeps lists in any script under nine tenths of marisa's size.
var Tuned = Tuning{Directory: 72, Table: 80}

// AddTo completes a plan that has its Symbols.
func (w *Writer) AddTo(p *format.Plan) error {
	w.List.Describe(&p.Header)
	p.Compact = true
	a, err := w.minimize()
	if err != nil {
		return err
	}
	table := w.Pool.New()
	shared, err := a.share(table, w.Report)
	if err != nil {
		return err
	}
	e := &encoder{automaton: a, Writer: w, out: pack.NewWriter(w.Pool), links: make([]link, p.Symbols+1), entriesBits: pack.Width(uint64(p.Symbols))}
	for _, char := range w.Chars {
		e.charBits = max(e.charBits, pack.Width(uint64(char)))
	}
	if err := e.fitCodes(); err != nil {
		return err
	}
	e.write(shared)
	e.out.Fail(errors.Join(w.List.Free(), table.Free(), a.stateBuffer.Free(), a.arcBuffer.Free()))
	p.Extra[section], err = e.out.Bytes()
	return err
}

// encoder measures states, and then writes them.
type encoder struct {
	*automaton
	*Writer
	out                   *pack.Writer
	codes                 [codes]code
	charBits, entriesBits uint64

	uncoded bool   // a measured token has no code yet
	links   []link // by symbol
	entries []entry
	written uint64
}

// fitCodes finds the codes and the size of each state. Sizes depend on the codes
// and are coded themselves, so it measures until the codes cover what it finds.
func (e *encoder) fitCodes() error {
	for round := 0; ; round++ {
		e.codeLinks()
		for s := uint32(1); s < uint32(len(e.states)); s++ {
			if s%trie.ReportEvery == 1 {
				if err := e.Report("coding", int64(s), int64(len(e.states))); err != nil {
					return err
				}
			}
			e.states[s].setBits(e.measure(s, uint64(e.states[s].copies())))
		}
		if e.tallyLinks(); !e.uncoded {
			return nil
		}
		// The next round's sizes may be a bit wider or narrower.
		tallies := &e.codes[nestedCode].tallies
		for token, tally := range *tallies {
			if width := token % numberWidths; tally > 0 && round == 0 && width+1 < maxNumberBits {
				tallies[token+1] |= 1
				tallies[token-min(width, 1)] |= 1
			}
		}
		for i := range e.codes {
			e.codes[i].build()
		}
	}
}

// fields is an arc as the file holds it.
type fields struct {
	head, tail uint32 // tokens
	tailCode   int
	extra      uint64 // bits of the symbol after the head
	count      uint32
	number     uint64
	nested     uint64 // bits of the target's arcs
}

func (e *encoder) fields(a arc, last bool) (f fields) {
	flags, target := a.word()*isWord, &e.states[a.target]
	switch {
	case a.target == 0:
	case target.place != 0:
		flags, f.number = flags|isShared, uint64(target.place)
	default:
		flags, f.number, f.nested = flags|isNested, target.bits(), target.bits()
	}
	if last {
		flags |= isLast
	} else {
		f.count = target.count
	}
	class, extra := symbolClass(a.symbol())
	f.head, f.extra, f.tailCode = class<<flagBits|flags, extra, tailCode(flags)
	f.tail = tailToken(f.count, f.number)
	return f
}

// cost tallies a token, and returns its length.
func (e *encoder) cost(code int, token uint32, copies uint64) uint64 {
	c := &e.codes[code]
	if c.tallies[token] += copies; c.lengths[token] == 0 {
		e.uncoded = true
		return arcCost - 1
	}
	return uint64(c.lengths[token])
}

// entry is a row of a directory: an arc, and the words and bits before it.
type entry struct {
	char          rune
	count, offset uint64
}

// measure returns the bits of a state, with all that is nested in it, and lists its
// directory in e.entries.
func (e *encoder) measure(s uint32, copies uint64) (size uint64) {
	arcs, from := e.arcsOf(s), &e.states[s]
	if table, ok := e.tableShape(s); ok {
		return e.measureTable(arcs, table, copies)
	}
	size = e.measureChain(s, copies)
	e.entries = e.entries[:0]
	count, skipped := uint64(0), uint64(0)
	// An entry after every n arcs saves about n*n/2 times the words below one arc.
	perArc := uint64(from.paths) * uint64(from.count) / uint64(len(arcs))
	for i, a := range arcs {
		if len(arcs) >= minDirectory && (skipped*skipped*perArc >= 2*e.Tuning.Directory || skipped == maxRun) {
			e.entries, skipped = append(e.entries, entry{e.Chars[a.symbol()-1], count, size}), 0
		}
		f := e.fields(a, i == len(arcs)-1)
		size += e.cost(headCode, f.head, copies) + f.extra + f.nested
		if f.tailCode != headCode {
			size += e.cost(f.tailCode, f.tail, copies) + uint64(f.tail/numberWidths+f.tail%numberWidths)
		}
		count, skipped = count+uint64(e.states[a.target].count+a.word()), skipped+1
	}
	if len(e.entries) > 0 {
		countBits, offsetBits := e.entryWidths()
		size += e.cost(headCode, directoryToken, copies) + e.entriesBits + widthsBits + uint64(len(e.entries))*(e.charBits+countBits+offsetBits)
	}
	return size
}

// minDirectory is the fewest arcs that are slower to skip than to search.
const minDirectory = 4

func (e *encoder) entryWidths() (countBits, offsetBits uint64) {
	last := e.entries[len(e.entries)-1]
	return pack.Width(last.count), pack.Width(last.offset)
}

func (e *encoder) write(shared []uint64) {
	root := uint32(len(e.states) - 1)
	last := e.states[root].bits()
	for _, entry := range shared[:max(len(shared), 1)-1] {
		last += e.states[uint32(entry)].bits()
	}
	startBits := pack.Width(last)
	pack.List(e.out, []uint64{e.charBits, startBits})
	for i := range e.codes {
		pack.List(e.out, e.codes[i].list)
	}
	e.out.BitsPart(func() {
		start := e.states[root].bits()
		e.out.Put(0, startBits)
		for _, entry := range shared {
			e.out.Put(start, startBits)
			start += e.states[uint32(entry)].bits()
		}
	})
	e.out.BitsPart(func() {
		err := e.writeState(root)
		for i := 0; err == nil && i < len(shared); i++ {
			err = e.writeState(uint32(shared[i]))
		}
		e.out.Fail(err)
	})
}

func (e *encoder) put(code int, token uint32) {
	e.out.Put(uint64(e.codes[code].words[token]), uint64(e.codes[code].lengths[token]))
}

// putLow writes the low bits of a number.
func (e *encoder) putLow(number, width uint64) { e.out.Put(number&(1<<width-1), width) }

func (e *encoder) writeState(s uint32) error {
	for s != 0 { // the last nested arc goes round again, so that a long tail is no recursion
		if e.written++; e.written%trie.ReportEvery == 0 {
			if err := e.Report("coding", 0, 0); err != nil {
				return err
			}
		}
		arcs := e.arcsOf(s)
		if table, ok := e.tableShape(s); ok {
			return e.writeTable(arcs, table)
		}
		if len(arcs) >= minDirectory {
			e.writeDirectory(s)
		}
		e.writeChain(s)
		s = 0
		for i, a := range arcs {
			if err := e.writeState(s); err != nil {
				return err
			}
			f := e.fields(a, i == len(arcs)-1)
			e.put(headCode, f.head)
			e.putLow(uint64(a.symbol()), f.extra)
			if f.tailCode != headCode {
				e.put(f.tailCode, f.tail)
				e.putLow(uint64(f.count), uint64(f.tail/numberWidths))
				e.putLow(f.number, uint64(f.tail%numberWidths))
			}
			if s = 0; f.head&isNested != 0 {
				s = a.target
			}
		}
	}
	return nil
}

func (e *encoder) writeDirectory(s uint32) {
	if e.measure(s, 0); len(e.entries) == 0 {
		return
	}
	countBits, offsetBits := e.entryWidths()
	e.put(headCode, directoryToken)
	e.out.Put(countBits|offsetBits<<5, widthsBits)
	e.out.Put(uint64(len(e.entries)), e.entriesBits)
	for _, entry := range e.entries {
		e.out.Put(uint64(entry.char), e.charBits)
	}
	for _, entry := range e.entries {
		e.out.Put(entry.count, countBits)
		e.out.Put(entry.offset, offsetBits)
	}
}
