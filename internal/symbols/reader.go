package symbols

// Reader gives the symbols of a text, one at a time.
type Reader struct {
	// Symbol is the current one, and End the offset after its text.
	Symbol uint32
	End    int

	table *Table
	text  string
}

// Read returns a Reader before the first symbol of text.
func (t *Table) Read(text string) Reader { return Reader{table: t, text: text} }

// Next moves to the next symbol, and reports whether there is one.
func (r *Reader) Next() bool {
	if r.End == len(r.text) {
		return false
	}
	symbol, size := r.table.Next(r.text[r.End:])
	r.Symbol, r.End = symbol, r.End+size
	return true
}

// Of returns the symbol of a character, or of a byte if the keys are raw.
func (t *Table) Of(char rune) uint32 { return t.alphabet.Symbol(char) }
