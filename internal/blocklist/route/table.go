package route

import (
	"encoding/binary"
	"math/bits"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

const section = "networks"

var le = binary.LittleEndian

// A network's link is 0 if none holds it. Otherwise it leads 4^(link-1) networks back,
// which is not past the one that does. So it takes a few bits, and a few hops. In a
// bucket it shares a byte with the length, and has less far to go.
const maxLink, maxBucketLink = 15, 6

func hop(link uint32) uint32 { return 1 << (2 * link & 31) >> 2 }

// Table reads the layout. It trusts nothing: on a damaged file it gives wrong networks,
// but it ends, and each ID is in range.
type Table struct {
	buckets buckets   // IPv4, if there are many
	lists   [2]list   // IPv4 otherwise, and IPv6
	first   [2]uint32 // the IDs of each family's first network
	words   uint32
}

// Open reads f, in constant time.
func Open(f *format.File) (*Table, error) {
	t, parts := &Table{words: f.Words}, pack.ReadParts(f.Section(section))
	sound := t.buckets.read(parts) && t.lists[0].read(parts) && t.lists[1].read(parts) && parts.Sound()
	t.first[1] = t.buckets.count + t.lists[0].count
	if !sound || min(t.buckets.count, t.lists[0].count) > 0 || uint64(t.first[1])+uint64(t.lists[1].count) != uint64(f.Words) {
		return nil, trie.Misshapen(section)
	}
	return t, nil
}

// Find returns the ID of the longest network that holds an address, or -1.
func (t *Table) Find(addr Addr, six bool) int {
	if !six && t.buckets.count > 0 {
		return t.buckets.find(uint32(addr.High>>32), 32)
	}
	return t.findWithin(Network{addr, 128, six})
}

// findWithin is Find among the networks that hold a whole other.
func (t *Table) findWithin(n Network) int {
	if !n.Six && t.buckets.count > 0 {
		return t.buckets.find(uint32(n.High>>32), uint32(n.Length))
	}
	i := t.lists[family(n.Six)].find(n.Addr, int(n.Length))
	if i < 0 {
		return -1
	}
	return i + int(t.first[family(n.Six)])
}

// Wider returns the ID of the longest network that holds the one with an ID in range, or -1.
func (t *Table) Wider(id uint32) int {
	n := t.Network(id)
	if n.Length == 0 {
		return -1
	}
	n.Length--
	if wider := t.findWithin(n); wider < int(id) {
		return wider
	}
	return -1
}

// Network returns the network with an ID in range.
func (t *Table) Network(id uint32) Network {
	switch {
	case id >= t.first[1]:
		return t.lists[1].network(id-t.first[1], true)
	case t.buckets.count > 0:
		return t.buckets.network(id)
	}
	return t.lists[0].network(id, false)
}

// list holds networks of one family, for a binary search.
type list struct {
	count       uint32
	highs, lows []byte // eight bytes each; no lows if all are 0
	tags        []byte // a length and a link each
}

func (l *list) read(parts *pack.Parts) (sound bool) {
	l.highs, l.lows, l.tags = parts.Bytes(), parts.Bytes(), parts.Bytes()
	l.count = uint32(len(l.tags) / 2)
	return uint64(len(l.tags)) == 2*uint64(l.count) && len(l.highs) == 4*len(l.tags) && (len(l.lows) == 0 || len(l.lows) == len(l.highs))
}

func (l *list) addr(i uint32) (a Addr) {
	if a.High = le.Uint64(l.highs[8*int(i):]); len(l.lows) > 0 {
		a.Low = le.Uint64(l.lows[8*int(i):])
	}
	return a
}

func (l *list) network(i uint32, six bool) Network {
	return Network{l.addr(i), min(l.tags[2*int(i)], uint8(32+96*family(six))), six}
}

// upTo returns how many of some rising numbers are at most key. It reads three at once,
// so that their cache misses overlap.
func upTo(numbers []byte, key uint64) (below int) {
	reaches := func(i int) int {
		_, borrow := bits.Sub64(key, le.Uint64(numbers[8*i:8*i+8]), 0)
		return 1 - int(borrow)
	}
	n := len(numbers) / 8
	for n >= 3 {
		part := (n + 1) / 4
		below, n = below+part*(reaches(below+part-1)+reaches(below+2*part-1)+reaches(below+3*part-1)), n-3*part
	}
	for ; n > 0; n-- {
		below += reaches(below)
	}
	return below
}

func (l *list) find(addr Addr, longest int) int {
	after := upTo(l.highs, addr.High)
	if len(l.lows) > 0 && after > 0 && l.addr(uint32(after-1)).compare(addr) > 0 {
		first := 0 // of those that share the high half
		if addr.High > 0 {
			first = min(upTo(l.highs, addr.High-1), after)
		}
		after = first + upTo(l.lows[8*first:8*after], addr.Low)
	}
	for i := uint32(after - 1); i < l.count; {
		if int(l.tags[2*int(i)]) <= min(l.addr(i).shared(addr), longest) {
			return int(i)
		}
		link := uint32(l.tags[2*int(i)+1])
		if link-1 >= maxLink {
			break
		}
		i -= hop(link)
	}
	return -1
}
