package scan

// Options say which matches a scan reports.
type Options struct {
	Longest bool // the leftmost longest ones, rather than all
	Words   bool // only those between word boundaries
	Lines   bool // only those within a line
	// Chains lets a batch of all matches hold only the longest at each end, where
	// there are too many to list. The rest hang on its output link.
	Chains bool
	Unit   Unit // of the matches' offsets
	// Allowed, if set, gives all occurrences of other words in the same text. A match inside
	// one of them is dropped. Its owner resets and restarts it along with the Scanner.
	Allowed Stage
	// Also, if set, gives all matches of a second dictionary, and is looked after in the same way.
	Also Stage
}

// Scanner is one scan's pipeline. It is large: keep it in a pool.
type Scanner struct {
	finder
	conditions conditionStage
	also       alsoStage
	allow      allowStage
	choose     chooseStage
	convert    convertStage

	asked Options
	last  Stage
}

// Reset starts a scan.
func (s *Scanner) Reset(p *Plan, o Options) {
	s.asked, s.failLinks.fitting = o, nil
	if s.reset(p, o.Words); o.Lines {
		s.table = p.byLine
	}
	s.opts.Chains = o.Chains
	s.Restart(0)
}

// Restart starts the scan anew at an offset, where a line or another text begins.
func (s *Scanner) Restart(offset int64) {
	o, last := &s.asked, s.restart(offset)
	if s.plan.payload.HasConditions {
		s.opts.Chains = false // a word's condition says nothing of the shorter ones
	}
	if s.plan.Judges(o.Words) {
		last = s.conditions.after(last, s.plan)
	}
	if o.Also != nil {
		last = s.also.after(last, o.Also, s.plan.file.Words, offset)
	}
	if o.Allowed != nil {
		last = s.allow.after(last, o.Allowed)
	}
	// The finder chooses the longest itself, in linear time, unless a judge after it could
	// drop a match that has hidden others, or more matches are to come.
	judged := last != Stage(&s.finder)
	if s.opts.Longest = o.Longest && !judged; o.Longest && judged {
		last = s.choose.after(last)
	}
	if o.Unit != Bytes {
		last = s.convert.after(last, o.Unit, offset)
	}
	s.last = last
}

// Release lets go of the dictionary, and of memory that is too much for a pool to keep.
func (s *Scanner) Release() {
	if s.IsStaged() {
		s.conditions.plan, s.allow = nil, allowStage{covers: pooled(s.allow.covers)}
		s.convert.text, s.convert.blocks = Text{}, pooled(s.convert.blocks)
		s.also = alsoStage{room: pooled(s.also.room)}
		s.choose.queue.reset()
	}
	s.plan, s.table, s.last, s.asked.Allowed, s.asked.Also = nil, nil, nil, nil, nil
	s.queue.reset()
	s.inPlace.walks, s.failLinks.fitting = pooled(s.inPlace.walks), nil
}

// pooled empties a list, and drops it if one hard text has made it huge.
func pooled[T any](list []T) []T {
	if cap(list) > 2*maxHits {
		return nil
	}
	return list[:0]
}

// Next is [Stage.Next], but gives a batch without hits only when the text at hand has no more.
func (s *Scanner) Next(t *Text, b *Batch) error {
	for {
		if err := s.last.Next(t, b); err != nil || len(b.Hits) > 0 || !b.More {
			return err
		}
	}
}

// IsStaged reports whether any stage follows the finder.
func (s *Scanner) IsStaged() bool { return s.last != Stage(&s.finder) }

// Needed returns the offset of the first byte that the scan may still read after a batch.
func (s *Scanner) Needed(b *Batch) int64 {
	settled := b.Settled
	if s.asked.Allowed != nil {
		settled = min(settled, s.allow.allowed.held.Settled)
	}
	return max(0, settled-Behind)
}
