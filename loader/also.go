package loader

import (
	"errors"
	"fmt"

	"github.com/datdict/datdict/internal/scan"
)

var errAlsoRules = fmt.Errorf("%w: a second dictionary adds words to words, but an exception or a narrower rule in one would have to override the other's; merge rules with datc, or search with each", errors.ErrUnsupported)

// refusesAlso says why also cannot be searched beside d, if it cannot.
func (d *Dict) refusesAlso(also *Dict) error {
	for _, one := range []*Dict{d, also} {
		if one.info.Domains || one.info.Addresses {
			return one.named(errAlsoRules)
		}
	}
	return nil
}

// owner returns the dictionary that has the word with an ID, and its own ID for it.
func (d *Dict) owner(also *Dict, id int) (*Dict, int) {
	if also != nil && id >= d.Len() {
		return also, id - d.Len()
	}
	return d, id
}

// tryShortAlso is tryShort under Also. It scans with each dictionary by itself, and fails where
// that does not tell the answer.
func (d *Dict) tryShortAlso(room *scan.Short, text []byte, o ScanOptions) (s *scanner, n int, ok bool) {
	var theirRoom scan.Short
	also := o.Also
	o.Also = nil
	them, count, ok := also.tryShort(&theirRoom, text, &o)
	if !ok {
		return nil, 0, false
	}
	theirs := theirRoom.Hits[:count]
	if them != nil {
		defer them.release()
		theirs = them.batch.Hits
	}
	if s, n, ok = d.tryShort(room, text, &o); !ok || len(theirs) == 0 {
		return s, n, ok
	}

	mine := room.Hits[:n]
	if s != nil {
		mine = s.batch.Hits
	} else {
		s = scanners.Get().(*scanner)
		s.ended, s.err = true, nil
	}
	if !s.core.MergeWhole(&s.batch, mine, theirs, uint32(d.Len()), o.Mode == Longest) {
		s.release()
		return nil, 0, false
	}
	return s, 0, true
}
