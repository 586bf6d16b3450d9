package format

import "math/bits"

const (
	filterHead       = 8
	filterMultiplier = 0x9E3779B97F4A7C15
)

// FilterShape holds the parameters of a [Filter]. The zero shape means none.
type FilterShape struct {
	Gram   uint8 // symbols hashed together, 1 to 8
	Stride uint8 // grams entered for each word, 1 to 8
	Bits   uint8 // of a hash, 1 to 24
}

func (s FilterShape) valid(h *Header) bool {
	return s.Gram-1 < 8 && s.Stride-1 < 8 && s.Bits-1 < 24 && uint32(s.Gram+s.Stride-1) <= h.MinDepth
}

func (s FilterShape) write(head []byte) { head[0], head[1], head[2] = s.Gram, s.Stride, s.Bits }

func readFilterShape(head []byte) FilterShape {
	if len(head) < filterHead {
		return FilterShape{}
	}
	return FilterShape{head[0], head[1], head[2]}
}

// Hash returns the parameters of the hash. If x holds the low bytes of
// consecutive symbols, the first lowest, the gram that starts x has the cell
// x*multiplier>>shift, whatever follows it in x.
func (s FilterShape) Hash() (multiplier uint64, shift uint) {
	return filterMultiplier << (64 - 8*uint(s.Gram)), 64 - uint(s.Bits)
}

// Filter tells where in a text no word can start. Bit j of a gram's cell is set
// if some word holds the gram j symbols after its start, for j below Stride.
type Filter struct {
	FilterShape
	Cells []byte
}

// Entry returns the cell and the bit that a state sets: 0 and 0 if it sets none.
// The path holds the low bytes of the last eight symbols that lead to the state,
// the last highest.
func (f *Filter) Entry(depth uint32, path uint64) (cell uint64, bit byte) {
	offset := depth - uint32(f.Gram)
	if offset >= uint32(f.Stride) {
		return 0, 0
	}
	multiplier, shift := f.Hash()
	return (path >> (64 - 8*uint(f.Gram))) * multiplier >> shift, 1 << offset
}

// TableOutput marks a [Table] cell whose state ends a word, itself or by its
// output link. It is also the most slots that a file with a table can have.
const TableOutput = 1 << 15

// Table is the threaded automaton: the state after every state and symbol, with
// the fail links already followed.
type Table struct {
	Cells [][2]byte // by slot<<Shift + symbol
	Shift uint
}

func tableShift(h *Header) uint { return uint(bits.Len32(h.Symbols)) }

// At returns the cell of a state and a symbol.
func (t *Table) At(state, symbol uint32) uint32 {
	return uint32(le.Uint16(t.Cells[state<<t.Shift+symbol][:]))
}

// Set stores the cell of a state and a symbol.
func (t *Table) Set(state, symbol, cell uint32) {
	le.PutUint16(t.Cells[state<<t.Shift+symbol][:], uint16(cell))
}

// Transition works out the table's cell for a state and a symbol from the
// arrays and from the row of the state's fail link.
func (f *File) Transition(state, symbol uint32) uint32 {
	switch child := f.Units.Child(state, symbol); {
	case child != 0 && (f.Units.At(child).IsWord() || f.Output.At(child) != 0):
		return child | TableOutput
	case child != 0:
		return child
	case state == Root:
		return Root
	}
	return f.Table.At(f.Fail.At(state), symbol)
}

// Links works out the fail and output links of a state other than the root from
// those of shallower states, which must be sound.
func (f *File) Links(state uint32) (fail, output uint32) {
	from, symbol := f.Units.Edge(state)
	for left := f.MaxDepth; from != Root && left > 0; left-- { // the file may change under it
		from = f.Fail.At(from)
		if fail = f.Units.Child(from, symbol); fail == 0 {
			continue
		}
		if f.Units.At(fail).IsWord() {
			return fail, fail
		}
		return fail, f.Output.At(fail)
	}
	return Root, 0
}
