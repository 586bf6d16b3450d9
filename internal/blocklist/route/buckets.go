package route

import (
	"math/bits"
	"sort"

	"github.com/datdict/datdict/internal/trie/pack"
)

const (
	bucketCount = 1 << 16
	// A record is three bytes: the length plus lengths times the link, and then the low half
	// of the address. Its link stays within its bucket. One byte follows the last.
	recordSize, lengths = 3, 33
)

// buckets holds IPv4 networks by the high half of their address.
type buckets struct {
	count   uint32
	width   uint64    // of a number in index
	index   pack.Bits // by bucket: its first network, then one more than the longest that holds it all
	records []byte
}

func (b *buckets) read(parts *pack.Parts) (sound bool) {
	b.index, b.records = parts.Bytes(), parts.Bytes()
	b.count = uint32(len(b.records) / recordSize)
	b.width = pack.Width(uint64(b.count))
	return len(b.index)+len(b.records) == 0 ||
		b.count > 0 && uint64(len(b.records)) == recordSize*uint64(b.count)+1 && uint64(len(b.index)) == ((2*bucketCount+1)*b.width+7)/8+8
}

func (b *buckets) number(i uint32) uint32 { return uint32(b.index.Field(uint64(i)*b.width, b.width)) }

func (b *buckets) record(i uint32) uint32 {
	at := recordSize * uint(i)
	return le.Uint32(b.records[at:at+4]) & (1<<24 - 1)
}

// find is list.find.
func (b *buckets) find(addr, longest uint32) int {
	bucket := addr >> 16
	first, cover, end := b.number(2*bucket), b.number(2*bucket+1), min(b.number(2*bucket+2), b.count)
	if first < end {
		key := addr&0xFFFF<<8 | 0xFF
		reaches := func(i uint32) uint32 { return (b.record(i) - key - 1) >> 31 }
		after, n := first, end-first
		for n > 3 { // as in upTo
			part := (n + 1) / 4
			after, n = after+part*(reaches(after+part-1)+reaches(after+2*part-1)+reaches(after+3*part-1)), n-3*part
		}
		after += reaches(after) + reaches(after+n/2)&(n/2) + reaches(after+n-1)&((n+1)/4)
		for i := after - 1; i-first < end-first; {
			record := b.record(i)
			link := record & 0xFF / lengths
			if record&0xFF-link*lengths <= min(uint32(bits.LeadingZeros32((record^key)>>8)), longest) {
				return int(i)
			}
			if link == 0 {
				break
			}
			i -= hop(link)
		}
	}
	if cover > b.count {
		return -1
	}
	if longest < 16 && cover > 0 {
		return b.findShort(addr, longest)
	}
	return int(cover) - 1
}

// findShort is find for networks wider than a bucket. Each starts its first bucket.
func (b *buckets) findShort(addr, longest uint32) int {
	for length := int(longest); length >= 0; length-- {
		bucket := addr >> 16 &^ (1<<(16-length) - 1)
		for i := b.number(2 * bucket); i < min(b.number(2*bucket+2), b.number(2*bucket)+16, b.count); i++ {
			if record := b.record(i); record>>8 == 0 && int(record%lengths) == length {
				return int(i)
			}
		}
	}
	return -1
}

func (b *buckets) network(i uint32) Network {
	bucket := sort.Search(bucketCount-1, func(bucket int) bool { return b.number(2*uint32(bucket)+2) > i })
	record := b.record(i)
	return Network{Addr{High: (uint64(bucket)<<16 | uint64(record>>8)) << 32}, uint8(record & 0xFF % lengths), false}
}
