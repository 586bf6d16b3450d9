// Package route is the layout for IP networks: it writes, reads and verifies a trie over
// the bits of addresses, and gives the longest prefix that matches.
//
// The trie is stored as its networks in address order, each with a link toward the one
// that holds it. The last network that starts at or before an address is the answer, or
// lies below it.
package route

import (
	"cmp"
	"encoding/binary"
	"iter"
	"math/bits"
	"net/netip"
)

// Addr is an address as a number. IPv4 has the top 32 bits.
type Addr struct{ High, Low uint64 }

func (a Addr) compare(b Addr) int {
	return cmp.Or(cmp.Compare(a.High, b.High), cmp.Compare(a.Low, b.Low))
}

// shared returns how many first bits two addresses have in common.
func (a Addr) shared(b Addr) int {
	if a.High != b.High {
		return bits.LeadingZeros64(a.High ^ b.High)
	}
	return 64 + bits.LeadingZeros64(a.Low^b.Low)
}

// hosts returns the bits after a prefix.
func hosts(length int) Addr {
	return Addr{(1<<64 - 1) >> uint(length), (1<<64 - 1) >> uint(max(length-64, 0))}
}

// next returns the address after a, in all 128 bits, unless a is the last.
func (a Addr) next() (_ Addr, ok bool) {
	low, carry := bits.Add64(a.Low, 1, 0)
	high, carry := bits.Add64(a.High, 0, carry)
	return Addr{high, low}, carry == 0
}

func (a Addr) before() Addr {
	low, borrow := bits.Sub64(a.Low, 1, 0)
	return Addr{a.High - borrow, low}
}

// AddrOf returns a valid address as a number, and whether it is IPv6. One that is
// IPv4-mapped is IPv4.
func AddrOf(addr netip.Addr) (_ Addr, six bool) {
	if addr.Is4() {
		b := addr.As4()
		return Addr{High: uint64(binary.BigEndian.Uint32(b[:])) << 32}, false
	}
	// The array of As16 would be copied, and that copy waits for all earlier work.
	var room [16]byte
	b, _ := addr.WithZone("").AppendBinary(room[:0]) // it cannot fail
	return Addr{binary.BigEndian.Uint64(b), binary.BigEndian.Uint64(b[8:])}.unmapped()
}

func (a Addr) unmapped() (_ Addr, six bool) {
	if a.High == 0 && a.Low>>32 == 0xFFFF {
		return Addr{High: a.Low << 32}, false
	}
	return a, true
}

// Network is a prefix of addresses. Its host bits are 0.
type Network struct {
	Addr
	Length uint8
	Six    bool
}

func (n Network) last() Addr {
	h := hosts(int(n.Length))
	return Addr{n.High | h.High, n.Low | h.Low}
}

func (n Network) holds(other Network) bool {
	return n.Six == other.Six && n.Length <= other.Length && n.shared(other.Addr) >= int(n.Length)
}

func family(six bool) int {
	if six {
		return 1
	}
	return 0
}

// compare orders networks as their IDs are: IPv4 first, then by address, widest first.
func (n Network) compare(other Network) int {
	return cmp.Or(family(n.Six)-family(other.Six), n.Addr.compare(other.Addr), cmp.Compare(n.Length, other.Length))
}

func (n Network) bytes() (b [16]byte) {
	binary.BigEndian.PutUint64(b[:], n.High)
	binary.BigEndian.PutUint64(b[8:], n.Low)
	return b
}

// Prefix returns the network as the standard library has it.
func (n Network) Prefix() netip.Prefix {
	b := n.bytes()
	if n.Six {
		return netip.PrefixFrom(netip.AddrFrom16(b), int(n.Length))
	}
	return netip.PrefixFrom(netip.AddrFrom4([4]byte(b[:])), int(n.Length))
}

// AppendKey appends bytes that sort as the networks do.
func (n Network) AppendKey(dst []byte) []byte {
	b := n.bytes()
	return append(append(append(dst, byte(family(n.Six))), b[:4+12*family(n.Six)]...), n.Length)
}

// FromKey undoes [Network.AppendKey].
func FromKey(key []byte) Network {
	var b [16]byte
	copy(b[:], key[1:len(key)-1])
	return Network{Addr{binary.BigEndian.Uint64(b[:]), binary.BigEndian.Uint64(b[8:])}, key[len(key)-1], key[0] == 1}
}

// Range is the addresses from First to Last. For IPv4, Last has ones after its 32 bits.
type Range struct {
	First, Last Addr
	Six         bool
}

// Range returns the network's addresses.
func (n Network) Range() Range { return Range{n.Addr, n.last(), n.Six} }

// Extend takes in a range that does not start before r, if the two touch.
func (r *Range) Extend(other Range) (touches bool) {
	after, more := r.Last.next()
	if touches = r.Six == other.Six && (!more || other.First.compare(after) <= 0); touches && other.Last.compare(r.Last) > 0 {
		r.Last = other.Last
	}
	return touches
}

// Networks yields the fewest networks that make up the range, in order.
func (r Range) Networks() iter.Seq[Network] {
	return func(yield func(Network) bool) {
		for at, more := r.First, true; more && at.compare(r.Last) <= 0; {
			aligned := 128 - bits.TrailingZeros64(at.Low)
			if at.Low == 0 {
				aligned = 64 - bits.TrailingZeros64(at.High)
			}
			n := Network{at, uint8(aligned), r.Six}
			for n.last().compare(r.Last) > 0 {
				n.Length++
			}
			if !yield(n) {
				return
			}
			at, more = n.last().next()
		}
	}
}

// Unmapped returns a network of IPv4-mapped addresses as IPv4, and any other as it is.
func (n Network) Unmapped() Network {
	if addr, six := n.unmapped(); n.Six && !six && n.Length >= 96 {
		return Network{addr, n.Length - 96, false}
	}
	return n
}
