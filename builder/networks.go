package builder

import (
	"errors"
	"fmt"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
)

// parseNetworks checks a rule, and leaves its addresses in b.addresses.
func (b *Builder) parseNetworks(rule string) (err error) {
	var cleared bool
	if b.addresses, cleared, err = route.ParseRule(rule); err != nil {
		return fmt.Errorf("%w: %.60q %w", ErrBadWord, rule, err)
	}
	if cleared && !b.warnedOfHosts {
		b.warnedOfHosts = true
		b.warn("%.60q has host bits, which are cleared here and wherever else they stand", rule)
	}
	return nil
}

// sortNetworks passes the networks of the last rule to the sort.
func (b *Builder) sortNetworks(tag uint64) error {
	for n := range b.addresses.Networks() {
		b.key = n.Unmapped().AppendKey(b.key[:0])
		if err := b.sorter.Add(b.ctx, b.key, tag); err != nil {
			return err
		}
	}
	return nil
}

// sortedNetworks is what the sort yields, in buffers.
type sortedNetworks struct {
	networks       *scratch.Buffer // each distinct one
	ends, tags     *scratch.Buffer // by network, where the tags of its rows end
	kept, excluded *scratch.Buffer // ranges
}

func (b *Builder) readNetworks() (*sortedNetworks, error) {
	s := &sortedNetworks{b.pool.New(), b.pool.New(), b.pool.New(), b.pool.New(), b.pool.New()}
	err := b.eachSorted(func(key []byte, tag uint64) error {
		n := route.FromKey(key)
		if tag == tagExcluded {
			return addRange(s.excluded, n.Range())
		} else if b.opts.Only && tag == tagKept {
			return addRange(s.kept, n.Range())
		}
		if known := scratch.View[route.Network](s.networks); len(known) > 0 && known[len(known)-1] == n {
			b.stats.Merged++
		} else if err := errors.Join(scratch.Push(s.networks, n), scratch.Push(s.ends, int64(0))); err != nil {
			return err
		}
		ends := scratch.View[int64](s.ends)
		ends[len(ends)-1] = int64(len(scratch.View[uint64](s.tags))) + 1
		return scratch.Push(s.tags, tag)
	})
	return s, errors.Join(err, b.sorter.Free())
}

func addRange(list *scratch.Buffer, r route.Range) error {
	if ranges := scratch.View[route.Range](list); len(ranges) > 0 && ranges[len(ranges)-1].Extend(r) {
		return nil
	}
	return scratch.Push(list, r)
}

// compileNetworks returns the whole file. Excluding and keeping work on addresses, so
// they may cut a network into several.
func (b *Builder) compileNetworks(plan *format.Plan) ([]byte, error) {
	s, err := b.readNetworks()
	if err != nil {
		return nil, err
	}
	kept := route.Everything
	if b.opts.Only {
		kept = scratch.View[route.Range](s.kept)
	}
	given, ends, tags := scratch.View[route.Network](s.networks), scratch.View[int64](s.ends), scratch.View[uint64](s.tags)
	c, left, id := newColumns(b.pool), b.pool.New(), uint32(0)
	b.stats.Excluded = int64(len(given))
	err = route.Clip(given, route.Without(kept, scratch.View[route.Range](s.excluded)), func(n route.Network, from int) error {
		if n == given[from] {
			b.stats.Excluded--
		}
		if c.startWord(id); id%trie.ReportEvery == 0 {
			if err := b.report("placing", int64(from), int64(len(given))); err != nil {
				return err
			}
		}
		id++
		first := int64(0)
		if from > 0 {
			first = ends[from-1]
		}
		for _, tag := range tags[first:ends[from]] {
			if err := b.addRow(&c, tag); err != nil {
				return err
			}
		}
		return scratch.Push(left, n)
	})
	if err == nil {
		err = route.AddTo(plan, b.pool, scratch.View[route.Network](left), b.tuning.manyNetworks)
	}
	for _, buffer := range []*scratch.Buffer{s.networks, s.ends, s.tags, s.kept, s.excluded, left, b.rows.buffer} {
		err = errors.Join(err, buffer.Free())
	}
	if err != nil {
		return nil, err
	}
	return b.createPacked(plan, &c)
}
