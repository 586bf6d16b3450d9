package domain

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strings"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

const (
	bucketsSection = "name-buckets"
	namesSection   = "names"

	// A bucket is half a cache line: a tag for each slot, 0 if it is free; 16 bits, of which
	// each name that went on to the next bucket sets one; and each slot's record.
	bucketSize, bucketSlots = 32, 6
	// A record is the length of a name, its kinds, the first rule's ID, and the name.
	recordHead = 6
	// hasBelow, beside a record's kinds, says that the next name lies below this one.
	hasBelow = 1 << 7
	// endingBits is how many bits of a last label's hash choose its depths. It trades a
	// small file's size against probes that find nothing. The format fixes it.
	endingBits = 10

	ones = 0x0101010101010101
)

var le = binary.LittleEndian

// Table reads the hash table. It trusts nothing: on a damaged file it gives wrong
// rules, but it ends, and each ID is in range.
type Table struct {
	buckets, records []byte
	count            uint64 // of buckets
	seed             uint64
	depths           *depths
	starts           pack.Numbers // by ID: its name's record
	words            uint32
}

// depths holds a byte for each hash of a last label. Bit n is set if some name that ends so
// has n+1 labels, or for the last bit, more.
type depths [1 << endingBits]uint8

func (d *depths) of(hash uint64) *uint8 { return &d[hash>>(64-endingBits)] }

// Open reads f, in constant time.
func Open(f *format.File) (*Table, error) {
	t, parts := &Table{buckets: f.Section(bucketsSection), words: f.Words}, pack.ReadParts(f.Section(namesSection))
	seed, endings := parts.Bytes(), parts.Bytes()
	t.count, t.starts, t.records = uint64(len(t.buckets)/bucketSize), parts.Numbers(uint64(f.Words)), parts.Bytes()
	if !parts.Sound() || t.starts.Len != uint64(f.Words) || len(seed) != 8 || len(endings) != len(t.depths) || t.count == 0 || len(t.buckets)%bucketSize != 0 {
		return nil, trie.Misshapen(namesSection)
	}
	t.seed, t.depths = le.Uint64(seed), (*depths)(endings)
	return t, nil
}

// A name is hashed eight bytes at a time from its end, so that its suffixes share the
// work. Setting a bit in each byte makes the hash blind to case.
const blind = 0x20 * ones

func mix(hash, word uint64) uint64 {
	high, low := bits.Mul64(hash^word, 0x9E3779B97F4A7C15)
	return high ^ low
}

// lastBytes returns up to eight bytes before text[end], at the top of a word.
func lastBytes(text string, end int) (word uint64) {
	if len(text) < 8 {
		for i := range end {
			word = word>>8 | uint64(text[i])<<56
		}
		return word
	}
	from := max(end-8, 0)
	return le.Uint64(symbols.Bytes(text[from:from+8])) << (8 * uint(from+8-end))
}

// top keeps the top few bytes of a word, blind to case.
func top(word uint64, few int) uint64 { return (word | blind) &^ ((1<<64 - 1) >> (8 * uint(few))) }

func (t *Table) hashOf(name string) uint64 {
	hash, end := t.seed, len(name)
	for ; end >= 8; end -= 8 {
		hash = mix(hash, lastBytes(name, end)|blind)
	}
	return mix(hash, top(lastBytes(name, end), end))
}

// depthsOf returns the depths of a name's last label.
func (t *Table) depthsOf(name string) *uint8 {
	return t.depths.of(t.hashOf(name[strings.LastIndexByte(name, '.')+1:]))
}

// zeroBytes sets the top bit of each byte that is 0.
func zeroBytes(word uint64) uint64 { return ^(word&(0x7F*ones) + 0x7F*ones | word) & (0x80 * ones) }

// Find gathers the rules that cover a query, if that is an ASCII name. It reports
// whether what it read of the query was ASCII.
func (t *Table) Find(query string, found *Found) (ascii bool) {
	hash, seen := t.seed, uint64(0)
	var depths int8 // shifted a label at a time; 0 until the last label is read
	for end := len(query); ; end -= 8 {
		word := lastBytes(query, end)
		seen |= word
		// The query's start counts as a dot.
		for dots := zeroBytes(word^'.'*ones) | 1<<63>>(8*uint(end)); dots != 0; {
			after := bits.LeadingZeros64(dots) / 8 & 7
			dots &^= 1 << 63 >> (8 * after)
			suffix := mix(hash, top(word, after))
			if depths == 0 {
				depths = int8(*t.depths.of(suffix))
			}
			if depths&1 != 0 && t.mayHold(suffix) && !t.probe(suffix, query, end-after, found) {
				return true
			}
			if depths >>= 1; depths == 0 || end == after {
				return seen&(0x80*ones) == 0
			}
		}
		hash = mix(hash, word|blind)
	}
}

func (t *Table) home(hash uint64) (bucket uint64, tag byte) {
	return hash >> 32 * t.count >> 32, max(byte(hash), 1)
}

// passed returns the bit that a name sets in the head of a bucket that it finds full.
func passed(hash uint64) uint64 { return 1 << (8*bucketSlots + hash>>8&15) }

// slotsTagged sets the top bit of each tag in a bucket's head that equals tag.
func slotsTagged(head uint64, tag byte) uint64 { return zeroBytes(head^uint64(tag)*ones) << 16 >> 16 }

// mayHold spares most absent names a probe.
func (t *Table) mayHold(hash uint64) bool {
	head := le.Uint64(t.buckets[hash>>32*t.count>>32*bucketSize:])
	same := head ^ (hash&0xFF)*ones // a tag that is 1 for a hash of 0 leaves 1
	return (same-2*ones)&^same&(0x80*ones>>16)|head>>(48+hash>>8&15)&1 != 0
}

// probe looks for the rules of query[start:], and reports whether the search goes on.
func (t *Table) probe(hash uint64, query string, start int, found *Found) bool {
	i, tag := t.home(hash)
	for range t.count {
		bucket := (*[bucketSize]byte)(t.buckets[i*bucketSize:])
		head := le.Uint64(bucket[:])
		for same := slotsTagged(head, tag); same != 0; same &= same - 1 {
			slot := min(bits.TrailingZeros64(same)/8, bucketSlots-1)
			// The query gives the length, so that reading the name need not wait for its head.
			at, name := uint64(le.Uint32(bucket[8+4*slot:])), query[start:]
			if end := at + recordHead + uint64(len(name)); end > uint64(len(t.records)) || !sameName(t.records[at+recordHead:end], name) {
				continue
			}
			if stored, rules, first := t.record(at); len(stored) == len(name) {
				found.Sound = len(name)
				return found.add(rules, first, start == 0) && rules&hasBelow != 0
			}
		}
		if i++; head&passed(hash) == 0 {
			break
		} else if i == t.count {
			i = 0
		}
	}
	return true
}

// record returns no rules if it is out of range.
func (t *Table) record(at uint64) (name []byte, rules kindSet, first uint32) {
	if at+recordHead > uint64(len(t.records)) {
		return nil, 0, 0
	}
	head := (*[recordHead]byte)(t.records[at:])
	end, rules, first := at+recordHead+uint64(head[0]), kindSet(head[1]), le.Uint32(head[2:])
	if end > uint64(len(t.records)) || uint64(first)+uint64(rules.rank(kinds)) > uint64(t.words) {
		return nil, 0, 0
	}
	return t.records[at+recordHead : end], rules, first
}

// sameName compares names of one length.
func sameName(stored []byte, name string) bool {
	if string(stored) == name {
		return true
	}
	for i, c := range stored {
		if c != name[i] && c != lower[name[i]] {
			return false
		}
	}
	return true
}

// rule returns the rule with an ID in range.
func (t *Table) rule(id uint32) (name []byte, k Kind, ok bool) {
	name, rules, first := t.record(t.starts.At(uint64(id)))
	for k := range kinds {
		if rules>>k&1 != 0 && first+rules.rank(k) == id {
			return name, k, true
		}
	}
	return nil, 0, false
}

// Spell appends the rule with an ID in range.
func (t *Table) Spell(dst []byte, id uint32) ([]byte, error) {
	name, k, ok := t.rule(id)
	if !ok {
		return dst, trie.ErrStructure
	}
	return append(append(dst, k.Prefix()...), name...), nil
}

// Verify checks that the rules are names in order, and that the buckets hold just them.
func (t *Table) Verify() error {
	if !t.starts.Sound() {
		return trie.Misshapen(namesSection)
	}
	var key, before []byte
	names, last, lastRules := 0, "", kindSet(0)
	for id := range t.words {
		name, k, ok := t.rule(id)
		text, at := string(name), t.starts.At(uint64(id))
		if key = AppendKey(key[:0], text, k); !ok || !isStored(text) || bytes.Compare(before, key) >= 0 || *t.depthsOf(text)&depthBit(text) == 0 {
			return trie.Damaged(namesSection, "wrong rule for ID", id)
		}
		_, rules, first := t.record(at)
		if id == first {
			if names++; text == last {
				return trie.Damaged(namesSection, "a second record of one name at ID", id)
			}
			if isBelow(text, last) != (lastRules&hasBelow != 0) {
				return trie.Damaged(namesSection, "wrong mark of names below the one before ID", id)
			}
			last, lastRules = text, rules
		}
		if end := first + rules.rank(kinds) - 1; t.starts.At(uint64(first)) != at || t.starts.At(uint64(end)) != at || !t.holds(text, at) {
			return trie.Damaged(bucketsSection, "no way to the name of ID", id)
		}
		key, before = before, key
	}
	for i := range t.count {
		names -= bucketSlots - bytes.Count(t.buckets[i*bucketSize:][:bucketSlots], []byte{0})
	}
	if names != 0 {
		return trie.Damaged(bucketsSection, "more names than rules, which number", t.words)
	}
	return nil
}

// holds reports whether a probe for a name reaches a slot with its record.
func (t *Table) holds(name string, record uint64) bool {
	hash := t.hashOf(name)
	i, tag := t.home(hash)
	for range t.count {
		bucket := t.buckets[i*bucketSize:]
		for slot := range bucketSlots {
			if bucket[slot] == tag && uint64(le.Uint32(bucket[8+4*slot:])) == record {
				return true
			}
		}
		if i = (i + 1) % t.count; le.Uint64(bucket)&passed(hash) == 0 {
			break
		}
	}
	return false
}
