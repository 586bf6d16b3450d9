package wordlist

import (
	"cmp"
	"encoding/binary"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// In the lists of ad blockers, resolvers and proxies, one row can change what another
// means, whichever comes first. So their rows are held as policies until the list has
// ended, and only then become a dictionary's rules, among which an exception always wins.

// scope is the names that a rule covers. Its kind is no exception.
type scope struct {
	name string
	kind domain.Kind
}

// wider yields the other scopes that cover all of s.
func (s scope) wider() iter.Seq[scope] {
	return func(yield func(scope) bool) {
		if s.kind != domain.Tree && !yield(scope{s.name, domain.Tree}) {
			return
		}
		for _, above, ok := strings.Cut(s.name, "."); ok; _, above, ok = strings.Cut(above, ".") {
			if !yield(scope{above, domain.Below}) || !yield(scope{above, domain.Tree}) {
				return
			}
		}
	}
}

// site returns the name's last two labels, or "" if it has only one.
func (s scope) site() string {
	last := strings.LastIndexByte(s.name, '.')
	if last < 0 {
		return ""
	}
	return s.name[strings.LastIndexByte(s.name[:last], '.')+1:]
}

// verdict is what a row does with its scope.
type verdict uint8

const (
	blocks verdict = iota
	allows
	// forwards hands the names to some server. A list of such rows is a list of those
	// names, but beside rows that block, they allow.
	forwards
)

// meaning is what a row says, however it is spelled.
type meaning struct {
	scope
	verdict   verdict
	important bool // it has Adblock's $important
}

// policy is a row that is held.
type policy struct {
	meaning
	value       string
	number, row int64
	place       int // among the rows, of which a line may have several
}

// precedence says which of two rows that cover a name decides it, in a list's own program.
type precedence uint8

const (
	exceptionWins precedence = iota
	narrowestWins
	firstWins
)

// undecidable is why a rule with a path, a pattern or a condition is passed over.
var undecidable = report.Reason{Noun: "rule", Clause: "that a name alone cannot decide"}

// policies holds a list's rows, on disk if they are many.
type policies struct {
	*list
	order   precedence
	void    func(*policy) bool // if set, tells the rows that later ones have left without effect
	held    *scratch.Buffer
	pending []byte // encoded, and not yet in held
	batches []int  // the size of each part of held
	counts  [forwards + 1]int64
	// cancelled holds the rows that a $badfilter names.
	cancelled map[meaning]*cancellation
}

type cancellation struct {
	text   string
	number int64
	used   bool
}

func newPolicies(l *list, order precedence) *policies {
	return &policies{list: l, order: order, cancelled: map[meaning]*cancellation{}}
}

// read calls row, which calls hold, for each row, and then end unless it is nil.
func (p *policies) read(row func(text string) error, end func() error) (err error) {
	pool := scratch.NewPool(p.TempDir, cmp.Or(p.MaxWindow, 128<<20)/4)
	defer func() { err = cmp.Or(err, pool.Close()) }()
	p.held = pool.New()
	return scratch.Guard(func() error {
		err := p.in.Each(row)
		if err == nil && end != nil {
			err = end()
		}
		if err = cmp.Or(err, p.flush()); err != nil {
			return err
		}
		return p.release()
	})
}

// holdName holds the current row, given its rule for names as our own lists write it.
func (p *policies) holdName(rule string, v verdict, value string) error {
	if p.Strip != "" {
		rule = p.out.Stripped(rule)
	}
	name, kind, err := domainrule.Parse(rule)
	if err != nil || kind >= domain.Exception {
		return report.Badf("%s is no domain name; mend it, or check --format", cell.Quote(rule))
	}
	return p.hold(meaning{scope: scope{name, kind}, verdict: v}, value)
}

// A held row is its kind, verdict and importance, a byte each; the sizes of its name and
// its value, and its line's and its row's number, eight bytes each; its name; its value.
const (
	policyHead = 3 + 4*8
	batchSize  = 64 << 10
)

func (p *policies) hold(m meaning, value string) error {
	p.counts[m.verdict]++
	b := append(p.pending, byte(m.kind), byte(m.verdict), 0)
	if m.important {
		b[len(b)-1] = 1
	}
	for _, n := range [...]int64{int64(len(m.name)), int64(len(value)), p.out.Line, p.out.Row} {
		b = binary.LittleEndian.AppendUint64(b, uint64(n))
	}
	if p.pending = append(append(b, m.name...), value...); len(p.pending) < batchSize {
		return nil
	}
	return p.flush()
}

func (p *policies) flush() error {
	err := p.held.Append(p.pending)
	p.batches, p.pending = append(p.batches, len(p.pending)), p.pending[:0]
	return err
}

// all yields the rows in the list's order. Each is valid until the next, but its strings,
// which are slices of one for each batch, last.
func (p *policies) all() iter.Seq[*policy] {
	return func(yield func(*policy) bool) {
		var r policy
		b := p.held.Bytes
		for _, size := range p.batches {
			for text := string(b[:size]); text != ""; {
				number := func(i int) int64 { return int64(binary.LittleEndian.Uint64(b[3+8*i:])) }
				name := policyHead + number(0)
				end := name + number(1)
				r.kind, r.verdict, r.important = domain.Kind(b[0]), verdict(b[1]), b[2] == 1
				r.name, r.value, r.number, r.row = text[policyHead:name], text[name:end], number(2), number(3)
				r.place++
				if text, b = text[end:], b[end:]; (p.void == nil || !p.void(&r)) && !yield(&r) {
					return
				}
			}
		}
	}
}

// listed returns the verdict of the rows that are kept as rules, which below are said to block.
func (p *policies) listed() verdict {
	if p.counts[blocks] == 0 {
		return forwards
	}
	return blocks
}

// overlap tells how the rows that block meet a scope that some row does not block.
type overlap struct {
	place   int   // of the row that does not block
	covered bool  // a row blocks all of the scope
	late    bool  // an earlier one does
	hides   int64 // the first line that blocks all or part of the scope, and wins in the list's own program
	beats   bool  // the row wins there over some such line
}

// overlaps compares the rows that block with the others. Only the others take memory.
func (p *policies) overlaps() map[scope]*overlap {
	if p.order == exceptionWins || p.Keys != builder.Domains || p.counts[allows]+min(p.counts[blocks], p.counts[forwards]) == 0 {
		return nil
	}
	open, blockedBy := map[scope]*overlap{}, map[scope]*policy{}
	sites, anySite := map[string]bool{}, false // a row of another site meets none of those scopes
	for r := range p.all() {
		if r.verdict != p.listed() && open[r.scope] == nil {
			r.name = strings.Clone(r.name) // or it would hold on to its batch
			open[r.scope] = &overlap{place: r.place}
			sites[r.site()], anySite = true, anySite || r.site() == ""
			for s := range r.wider() {
				blockedBy[s] = nil
			}
		}
	}
	meet := func(o *overlap, r *policy) {
		if o != nil && p.order == firstWins && o.place < r.place {
			o.beats = true
		} else if o != nil {
			o.hides = cmp.Or(o.hides, r.number)
		}
	}
	for r := range p.all() {
		if site := r.site(); r.verdict != p.listed() || !anySite && site != "" && !sites[site] {
			continue
		}
		if first, wanted := blockedBy[r.scope]; wanted && first == nil {
			blockedBy[r.scope] = &policy{number: r.number, place: r.place}
		}
		if o := open[r.scope]; o != nil {
			o.covered, o.late = true, o.late || r.place < o.place
			meet(o, r)
		}
		for s := range r.wider() {
			meet(open[s], r)
		}
	}
	for s, o := range open {
		for w := range s.wider() {
			if r := blockedBy[w]; r != nil {
				o.covered, o.late = true, o.late || r.place < o.place
			}
		}
	}
	return open
}

// release turns the rows into entries.
func (p *policies) release() error {
	open := p.overlaps()
	for r := range p.all() {
		p.out.Line, p.out.Row = r.number, r.row
		if len(p.cancelled) > 0 && p.cancelled[r.meaning] != nil {
			p.cancelled[r.meaning].used = true
			continue
		}
		if r.verdict != p.listed() && !p.settle(r, *cmp.Or(open[r.scope], &overlap{})) {
			continue
		}
		if err := p.out.Deliver(r.kind.Prefix()+r.name, p.out.Values(r.value), 0, false); err != nil {
			return err
		}
	}
	for _, c := range slices.SortedFunc(maps.Values(p.cancelled), func(a, b *cancellation) int { return cmp.Compare(a.number, b.number) }) {
		if p.out.Line = c.number; !c.used && p.OneOfMany {
			_ = p.out.Pass(report.Reason{Noun: "rule", Clause: "with $badfilter, which cancels only within its own list, so join the lists first"}, c.text)
		}
	}
	return nil
}

// settle gives its kind to a row that does not block, and reports whether to keep it.
func (p *policies) settle(r *policy, o overlap) (keep bool) {
	switch {
	case r.verdict == forwards && p.order == narrowestWins && !o.covered:
		p.out.Warnf(r.number, "%s is only forwarded, but is listed like the names that other rows block; if it is to be allowed, write # for its server", cell.Quote(r.name))
		return true
	case p.Keys == builder.Addresses:
		_ = p.out.Pass(report.Reason{Noun: "allowing rule", Clause: "for addresses, which have no exceptions, so give their networks alone, with no policy, to --exclude"}, r.name)
		return false
	case p.order == firstWins && o.late:
		return false // an earlier row has decided all its names
	case o.hides != 0 && !o.covered && !o.beats:
		// Nothing here blocks these names, so the answers are right without the exception.
		if p.OneOfMany {
			p.out.Warnf(r.number, "the exception for %s is left out, since it would hide line %d; it does not bind the other lists", cell.Quote(r.name), o.hides)
		}
		return false
	case o.hides != 0:
		p.out.Warnf(r.number, "this row allows %s, and line %d blocks names within that; here an exception always wins, so they are not blocked; narrow or remove one of the rows",
			cell.Quote(r.kind.Prefix()+r.name), o.hides)
	case p.OneOfMany && !p.Filter && p.order != exceptionWins:
		p.out.Warnf(r.number, "this row allows %s, and so overrides whatever the other lists block within that; to have their rows compared, join the lists first",
			cell.Quote(r.kind.Prefix()+r.name))
	}
	r.kind, r.value = r.kind+domain.Exception, ""
	return true
}
