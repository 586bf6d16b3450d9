package payload

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// startEvery is how many strings share one stored start. More saves room, and
// makes a reader skip more. The format fixes it.
const startEvery = 8

// strings holds some strings for each word, each distinct one once.
type strings struct {
	ends pack.Numbers // by ID: where its refs end; none if each word has one
	// runs, unless it is empty, lets neighbours share a ref. For each 32 IDs it has a bit for
	// each that starts a run, and above those how many runs start before them.
	runs   []byte
	refs   pack.Numbers // 0 for no string, or one more than a string's number
	starts pack.Numbers // of every few strings in the text
	text   text         // the strings, each after its length
}

func readStrings(f *format.File, name string) (*strings, error) {
	section := f.Section(name)
	if section == nil {
		return nil, nil
	}
	parts, words := pack.ReadParts(section), uint64(f.Words)
	s := &strings{ends: parts.Numbers(words), runs: parts.Bytes(), refs: parts.Numbers(math.MaxInt32), starts: parts.Numbers(math.MaxInt32)}
	byEnds, byRuns := s.ends.Len == words && len(s.runs) == 0, s.ends.Len == 0 && uint64(len(s.runs)) == (words+31)/32*8
	if !s.text.read(parts) || !parts.Sound() || !byEnds && !byRuns && (s.ends.Len != 0 || len(s.runs) != 0 || s.refs.Len != words) {
		return nil, trie.Misshapen(name)
	}
	return s, nil
}

// span returns which refs are a word's.
func (s *strings) span(id uint32) (first, end uint64, ok bool) {
	if len(s.runs) > 0 {
		row := binary.LittleEndian.Uint64(s.runs[id/32*8:])
		end = row>>32 + uint64(bits.OnesCount32(uint32(row)<<(31-id%32)))
		return end - 1, end, end-1 < s.refs.Len
	}
	if s.ends.Len == 0 {
		return uint64(id), uint64(id) + 1, true
	}
	first, end = s.ends.Span(uint64(id))
	return first, end, first <= end && end <= s.refs.Len
}

// append is [Payload.AppendValue], with a string's index for its place.
func (s *strings) append(dst []byte, id uint32, index int) (_ []byte, next int, err error) {
	at, end, ok := s.span(id)
	if at += uint64(index); !ok {
		return dst, 0, trie.ErrStructure
	}
	if at >= end {
		return dst, 0, nil
	}
	ref := s.refs.At(at)
	if ref == 0 {
		return dst, 0, nil
	}
	if at+1 < end {
		next = index + 1
	}
	number := ref - 1
	if number/startEvery >= s.starts.Len {
		return dst, 0, trie.ErrStructure
	}
	r := s.text.reader(s.starts.At(number / startEvery))
	defer r.release()
	for range number % startEvery {
		r.skip(r.length())
	}
	if dst = r.append(dst, r.length()); r.damaged {
		return dst, 0, trie.ErrStructure
	}
	return dst, next, nil
}

// verify reads the text once, however often its strings repeat.
func (s *strings) verify(section string, words uint32) error {
	if !s.ends.Sound() || !s.refs.Sound() || !s.starts.Sound() || !s.text.blockEnds.Sound() {
		return trie.Misshapen(section)
	}
	r, count := s.text.reader(0), uint64(0)
	defer r.release()
	for ; r.at < s.text.size; count++ {
		if count%startEvery == 0 && (count/startEvery >= s.starts.Len || s.starts.At(count/startEvery) != r.at) {
			return trie.Damaged(section, "wrong start of string", uint32(count))
		}
		if r.pass(r.length()); r.damaged {
			return trie.Damaged(section, "impossible length or block for string", uint32(count))
		}
	}
	for id := range words {
		if _, _, ok := s.span(id); !ok {
			return trie.Damaged(section, "impossible end for ID", id)
		}
	}
	for i := range s.refs.Len {
		if ref := s.refs.At(i); ref > count || ref == 0 && s.ends.Len > 0 {
			return trie.Damaged(section, "impossible reference", uint32(i))
		}
	}
	return nil
}
