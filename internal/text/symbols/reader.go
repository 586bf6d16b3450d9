package symbols

// Reader gives the symbols of a text, one at a time. A copy reads on its own.
type Reader struct {
	// Symbol is the current one, and End the offset after its text.
	Symbol uint32
	End    int
	// Tied says that folding ties it to the next, so that no match ends here.
	Tied bool

	table *Table
	text  string
	// Under folding tables: where the current segment starts, and how many of its pieces are read.
	segment, read int
}

// Read returns a Reader before the first symbol of text.
func (t *Table) Read(text string) Reader { return Reader{table: t, text: text} }

// Next moves to the next symbol, and reports whether there is one.
func (r *Reader) Next() bool {
	if r.table.Folding != nil {
		return r.nextFolded()
	}
	if r.End == len(r.text) {
		return false
	}
	symbol, size := r.table.Next(r.text[r.End:])
	r.Symbol, r.End = symbol, r.End+size
	return true
}

func (r *Reader) nextFolded() bool {
	if !r.nextPiece() {
		return false
	}
	for ahead := *r; ahead.Symbol == r.table.Folding.Space; {
		if *r = ahead; !ahead.nextPiece() {
			break
		}
	}
	return true
}

// nextPiece folds a segment again for each of its pieces, which are seldom more than
// one, so that a Reader needs no buffer.
func (r *Reader) nextPiece() bool {
	var room [8]Piece
	for r.segment < len(r.text) {
		rest := r.text[r.segment:]
		size, _ := r.table.Measure(rest, true)
		pieces, _ := r.table.Fold(room[:0], rest[:size])
		found := r.read < len(pieces)
		if found {
			p := pieces[r.read]
			r.Symbol, r.End, r.Tied = p.Symbol, r.segment+int(p.End&^Inside), p.End&Inside != 0
		}
		if r.read++; r.read >= len(pieces) {
			r.segment, r.read = r.segment+size, 0
		}
		if found {
			return true
		}
	}
	return false
}

// Of returns the symbol of a character, or of a byte if the keys are raw.
func (t *Table) Of(char rune) uint32 { return t.alphabet.Symbol(char) }
