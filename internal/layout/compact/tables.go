package compact

import "github.com/datdict/datdict/internal/trie/pack"

// tableShape returns the shape of a state that is worth a table.
func (e *encoder) tableShape(s uint32) (_ shape, ok bool) {
	arcs, from := e.arcsOf(s), &e.states[s]
	n, most := uint64(len(arcs)), uint64(0)
	if n < 2 || n > maxTableArcs {
		return 0, false
	}
	for _, a := range arcs {
		most = max(most, uint64(a.symbol()))
	}
	// A table saves each word that passes about half its arcs, up to where a directory
	// would. It costs more where symbols are wide.
	symbolBits := pack.Width(most)
	saved, cost := uint64(from.paths)*uint64(from.count)*min(n, 8), shapeBits+2*n*symbolBits
	if symbolBits > 15 || saved*100 < cost*e.Tuning.Table {
		return 0, false
	}
	var count, number uint64
	e.eachRow(arcs, func(before, _, to uint64) { count, number = before, max(number, to) })
	countBits, numberBits := pack.Width(count), pack.Width(number)
	return shape(n - 1 | symbolBits<<6 | countBits<<10 | numberBits<<15), numberBits < 32 && countBits+rowFlagBits+numberBits <= pack.MaxPeek
}

// eachRow visits the rows of a table, and returns the bits of the nested states.
func (e *encoder) eachRow(arcs []arc, visit func(count, flags, number uint64)) (nested uint64) {
	count := uint64(0)
	for _, a := range arcs {
		target := &e.states[a.target]
		if e.isNested(a) {
			visit(count, uint64(a.word())|rowIsNested, nested)
			nested += target.bits()
		} else {
			visit(count, uint64(a.word()), uint64(target.place))
		}
		count += uint64(target.count + a.word())
	}
	return nested
}

func (e *encoder) isNested(a arc) bool { return a.target != 0 && e.states[a.target].place == 0 }

func (e *encoder) measureTable(arcs []arc, s shape, copies uint64) uint64 {
	return e.cost(headCode, tableToken, copies) + shapeBits + s.arcs()*(s.symbolBits()+s.rowBits()) + e.eachRow(arcs, func(_, _, _ uint64) {})
}

func (e *encoder) writeTable(arcs []arc, s shape) error {
	e.put(headCode, tableToken)
	e.out.Put(uint64(s), shapeBits)
	for _, a := range arcs {
		e.out.Put(uint64(a.symbol()), s.symbolBits())
	}
	e.eachRow(arcs, func(count, flags, number uint64) {
		e.out.Put(count|(flags|number<<rowFlagBits)<<s.countBits(), s.rowBits())
	})
	for _, a := range arcs {
		if !e.isNested(a) {
			continue
		}
		if err := e.writeState(a.target); err != nil {
			return err
		}
	}
	return nil
}
