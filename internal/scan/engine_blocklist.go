package scan

import (
	"bytes"

	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/text/symbols"
)

// blocklistEngine finds the names or addresses that rules cover. It looks only at tokens that
// have an anchor: a dot or a colon. Its matches never overlap, so all modes agree.
type blocklistEngine struct{ tokenFinder }

func (e *blocklistEngine) scan(f *finder, t *Text, b *Batch) bool {
	text, base := t.Bytes, t.Base
	limit, settled := len(text), len(text) // anchors before limit can be judged
	if !t.Final {
		limit = max(0, len(text)-2*margin)
		settled = limit - blocklist.MaxToken
		if i := bytes.LastIndexByte(text[limit:], '\n'); i >= 0 {
			limit += i + 1
			settled = limit
		}
	}
	at := int(f.at - base)
	if at >= limit {
		f.from = max(f.from, base+int64(settled))
		return false
	}
	origin, stop := max(0, at-margin), min(limit, at+3*f.plan.Window/2)
	e.found = e.found[:0]
	next := e.findTokens(f.plan.blocklist, f.kernel, symbols.String(text), origin, at, stop, int(f.from-base))
	b.set(f.ordered[:len(e.found)], base+int64(origin))
	for i, token := range e.found {
		b.Hits[i] = newSpan(token.Start-origin, token.End-origin).hit(uint32(token.ID))
		f.from = base + int64(token.End)
	}
	if stop < limit {
		settled = stop - blocklist.MaxToken
	}
	f.at, f.from = base+int64(max(next, stop)), max(f.from, base+int64(settled))
	return true
}
