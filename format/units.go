package format

// A unit is 64 bits. From the lowest: base, check, then in a narrow unit the
// ID, and in the top bit whether a word ends at the state.
const (
	// NarrowBits is the width of base, of check and of the ID in a narrow unit.
	NarrowBits = 21
	// WideBits is the width of base and of check in a wide unit.
	WideBits = 31

	// NarrowSlots is the most slots that a file without [Header.Wide] can have.
	NarrowSlots = 1 << NarrowBits
)

// Unit is what one slot holds. An unused slot holds 0.
type Unit uint64

// IsWord reports whether a word ends at the state.
func (u Unit) IsWord() bool { return int64(u) < 0 }

// NarrowID returns the ID field of a unit that is not wide.
func (u Unit) NarrowID() uint32 { return uint32(u>>(2*NarrowBits)) & (NarrowSlots - 1) }

// Units is the double array. The child of state s by symbol c is the slot
// base(s)+c, if the check there is s.
type Units struct {
	Cells [][8]byte
	Bits  uint32 // the width of base and of check
	Mask  uint32 // 1<<Bits - 1
}

func newUnits(data []byte, wide bool) Units {
	if wide {
		return Units{cells[[8]byte](data), WideBits, 1<<WideBits - 1}
	}
	return Units{cells[[8]byte](data), NarrowBits, 1<<NarrowBits - 1}
}

// At returns the unit in a slot, or 0 if the slot is out of range.
func (a *Units) At(slot uint32) Unit {
	if uint(slot) >= uint(len(a.Cells)) {
		return 0
	}
	return Unit(le.Uint64(a.Cells[slot][:]))
}

// Base returns a unit's base, which is 0 if the state has no children.
func (a *Units) Base(u Unit) uint32 { return uint32(u) & a.Mask }

// Check returns a unit's check: the slot of the state's parent.
func (a *Units) Check(u Unit) uint32 { return uint32(u>>(a.Bits&63)) & a.Mask }

// Child returns the child of a state by a symbol, or 0. If the state is not 0,
// the result is in range whatever the file holds.
func (a *Units) Child(state, symbol uint32) uint32 {
	slot := a.Base(a.At(state)) + symbol
	if a.Check(a.At(slot)) != state {
		return 0
	}
	return slot
}

// Edge returns a state's parent and the symbol that leads from it to the state.
func (a *Units) Edge(state uint32) (parent, symbol uint32) {
	parent = a.Check(a.At(state))
	return parent, state - a.Base(a.At(parent))
}

// ID returns the least ID at or below a state, which is the state's own if a
// word ends there. The state must be in range.
func (f *File) ID(state uint32) uint32 {
	if f.Wide {
		return f.IDs.At(state)
	}
	return f.Units.At(state).NarrowID()
}

// SetState fills an unused slot.
func (f *File) SetState(slot, base, check, id uint32, isWord bool) {
	u := uint64(base) | uint64(check)<<f.Units.Bits
	if f.Wide {
		f.IDs.Set(slot, uint64(id))
	} else {
		u |= uint64(id) << (2 * NarrowBits)
	}
	if isWord {
		u |= 1 << 63
	}
	le.PutUint64(f.Units.Cells[slot][:], u)
}
