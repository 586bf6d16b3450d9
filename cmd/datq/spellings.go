package main

// spellings remembers the short words that were last spelled. Most matches in a
// text are of a few common words, and spelling one costs more than finding it.
type spellings struct {
	recent [1 << 13]struct {
		id   int32
		size uint8 // 0 if the entry is empty
		word [27]byte
	}
	long []byte
}

// word returns the word with an ID, which is valid until the next call.
func (s *spellings) word(q *query, id int) (_ []byte, err error) {
	e := &s.recent[uint32(id)*0x9E3779B1>>19]
	if e.id == int32(id) && e.size > 0 {
		return e.word[:e.size], nil
	}
	if s.long, err = q.appendWord(s.long[:0], id); err == nil && len(s.long) <= len(e.word) {
		e.id, e.size = int32(id), uint8(copy(e.word[:], s.long))
	}
	return s.long, err
}
