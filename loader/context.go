package loader

// selection decides which lines or records a grep yields: up to Max selected ones, and those
// around them.
type selection struct {
	opts  GrepOptions
	yield func(Record) bool

	selected int64
	owed     int      // how many more lines follow the last selected one as context
	held     []Record // copies of the last lines that were not yielded, as a ring
	oldest   int      // in held
}

// add takes the next line, and reports whether more are wanted. While none is owed, the caller may
// leave out any but the last Before lines ahead of a selected one.
func (s *selection) add(r Record, selected bool) bool {
	switch {
	case selected && !s.full():
		for i := range s.held {
			if !s.yield(s.held[(s.oldest+i)%len(s.held)]) {
				return false
			}
		}
		s.held, s.oldest = s.held[:0], 0
		s.selected, s.owed = s.selected+1, s.opts.After
	case s.owed > 0:
		s.owed, r.Context = s.owed-1, true
	default:
		if s.opts.Before > 0 {
			s.hold(r)
		}
		return true
	}
	return s.yield(r) && (s.owed > 0 || !s.full())
}

func (s *selection) full() bool { return s.opts.Max > 0 && s.selected == s.opts.Max }

// hold copies a line into the ring, and reuses the memory of the one that was in its place.
func (s *selection) hold(r Record) {
	place := len(s.held)
	switch {
	case place == s.opts.Before:
		place, s.oldest = s.oldest, (s.oldest+1)%place
	case place == cap(s.held):
		s.held = append(s.held, Record{})
	default:
		s.held = s.held[:place+1]
	}
	old := &s.held[place]
	r.Text, r.Context = append(old.Text[:0], r.Text...), true
	if r.Field != nil {
		r.Text = append(r.Text, r.Field...)
		r.Text, r.Field = r.Text[:len(r.Text)-len(r.Field)], r.Text[len(r.Text)-len(r.Field):]
	}
	*old = r
}
