package scan

// Lookup sets the IDs of the first words, -1 for an absent one, and returns how
// many it did: as many as fit a window, which is none if the first does not or
// the layout is no double array. It
// lays them out as a text and runs one wavefront from their starts, so that their
// cache misses overlap. It ends any scan in progress.
func (s *Scanner) Lookup(p *Plan, ids []int, words []string) int {
	if s.Reset(p, Options{}); p.array.File == nil {
		return 0
	}
	// Each word is followed by a byte that ends any character.
	text, count := s.joined()[:0], 0
	for ; count < len(words) && len(text)+len(words[count]) < p.Window; count++ {
		text = append(append(text, words[count]...), 0)
	}
	if count == 0 {
		return 0
	}
	n := s.decode(text)
	index := &identity // by byte: its symbol
	if n != len(text) {
		index = s.symbolAt()
		for i, offset := range s.offsets[:n] {
			index[offset] = uint16(i)
		}
	}

	start, offset := 0, 0
	for i, word := range words[:count] {
		offset += len(word)
		end := index[offset]
		s.symbols[end], s.hitAt()[end], ids[i] = 0, 0, int(end)
		s.begin(i, p.array.RootBase+s.symbols[start], newSpan(start, start+1))
		start, offset = int(end)+1, offset+1
	}
	hits := 0
	for walks := count; walks > 0; {
		walks, hits = s.stepFor(walks)(&s.work, p.array, walks, hits)
	}

	// A word is present if a hit ends where it does.
	for _, h := range s.hits[:hits] {
		s.hitAt()[h.End()] = h
	}
	for i, end := range ids[:count] {
		ids[i] = int(s.hitAt()[end].ID())
		if s.hitAt()[end] == 0 || p.file.Words == 0 {
			ids[i] = -1
		}
	}
	for i := 0; p.array.Wide && i < count; i++ {
		if ids[i] >= 0 {
			ids[i] = int(p.array.ID(uint32(ids[i])))
		}
	}
	for i := 0; p.symbols.Folding != nil && i < count; i++ {
		if ids[i] < 0 { // the folding tables may yet find it
			ids[i] = p.trie.Find(words[i])
		}
	}
	return count
}
