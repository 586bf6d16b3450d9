package loader

import "sync"

// gathered holds the matches of several texts, as [Dict.ScanBatch] gives them.
type gathered struct {
	found []Match
	ends  []int
}

var gatherings = sync.Pool{New: func() any { return new(gathered) }}

// mostHeld bounds the matches that are gathered at once, however many words end at one place.
const mostHeld = 1 << 21

// mostAtOnce returns how many bytes of texts may be scanned in one call. That is faster than
// streaming them, but holds all their matches, and in other units does not tell their text.
func (d *Dict) mostAtOnce(o ScanOptions) int {
	v := d.view.Load()
	switch {
	case v == nil || o.Offsets != Bytes:
		return 0
	case o.Mode == Longest:
		return maxPooled
	}
	most := min(maxPooled, mostHeld/max(1, int(v.file.MaxDepth)))
	if o.Also != nil {
		most = min(most, o.Also.mostAtOnce(ScanOptions{})) / 2
	}
	return most
}

// fitting returns how many of the first texts have at most so many bytes together.
func fitting(texts [][]byte, room int) (n int) {
	for ; n < len(texts) && len(texts[n]) <= room; n++ {
		room -= len(texts[n])
	}
	return n
}

// ReplaceBatch is [Dict.AppendReplaced] for many texts. For each it also appends to ends the length
// of dst after its new text. Given dozens of short texts it is faster than a call for each, as
// [Dict.ScanBatch] is. With an error it returns both slices as they were.
func (d *Dict) ReplaceBatch(dst []byte, ends []int, texts [][]byte, o ReplaceOptions) ([]byte, []int, error) {
	t, err := d.prepare(&o)
	if err != nil {
		return dst, ends, err
	}
	g, p, asked := gatherings.Get().(*gathered), d.newReplacer(&o, t), o.scanning()
	defer p.release()
	p.appendTo(dst)
	allEnds := ends
	for most, more := d.mostAtOnce(asked), true; more && err == nil; more = len(texts) > 0 {
		n := fitting(texts, most)
		if n == 0 && len(texts) > 0 {
			p.out, err = d.AppendReplaced(p.out, texts[0], o)
			texts, allEnds = texts[1:], append(allEnds, len(p.out))
			continue
		}
		g.found, g.ends, err = d.ScanBatch(g.found[:0], g.ends[:0], texts[:n], asked)
		for i, taken := 0, 0; i < n && err == nil; i++ {
			if g.ends[i] == taken {
				p.out = append(p.out, texts[i]...)
			} else {
				err, taken = p.apply(texts[i], g.found[taken:g.ends[i]]), g.ends[i]
			}
			allEnds = append(allEnds, len(p.out))
		}
		texts = texts[n:]
	}
	if cap(g.found)+cap(g.ends) <= maxPooled {
		gatherings.Put(g)
	}
	if err != nil {
		return dst, ends, err
	}
	return p.out, allEnds, nil
}
