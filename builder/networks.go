package builder

import (
	"context"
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

// tagsOf returns the tags of a network's rows.
func (s *sortedNetworks) tagsOf(network int) []uint64 {
	ends, first := scratch.View[int64](s.ends), int64(0)
	if network > 0 {
		first = ends[network-1]
	}
	return scratch.View[uint64](s.tags)[first:ends[network]]
}

// firstPiece is what a network's rows were merged into. If the network is cut, its other
// pieces get a copy, so that many rows are not merged again for each of many pieces.
type firstPiece struct {
	network    int // one more than its index, so that the zero value is none
	weight     row
	start, end int // of its values in their column
}

// manyCopied is how many bytes of values are copied before a warning. The format has no way for
// entries to share a list, and a new way would keep earlier releases from reading the file.
const manyCopied = 16 << 20

// mergeRows merges the rows of a network into the current entry.
func (b *Builder) mergeRows(c *columns, network int, tags []uint64) (firstPiece, error) {
	p := firstPiece{network: network + 1, start: len(c.values.bytes.Bytes)}
	for i, tag := range tags {
		if i%trie.ReportEvery == trie.ReportEvery-1 && b.ctx.Err() != nil {
			return p, b.ctx.Err()
		}
		if err := b.addRow(c, tag); err != nil {
			return p, err
		}
	}
	if p.end = len(c.values.bytes.Bytes); c.hasWeight {
		p.weight = row{weight: scratch.View[int64](c.weights)[c.id], hasWeight: true}
	}
	return p, nil
}

// copyTo gives the current entry the same weight and values.
func (p *firstPiece) copyTo(ctx context.Context, c *columns) error {
	if err := c.addRow(ctx, p.weight); err != nil || p.start == p.end {
		return err
	}
	room, err := c.values.bytes.Extend(int64(p.end - p.start))
	if err != nil {
		return err
	}
	copy(room, c.values.bytes.Bytes[p.start:p.end]) // only now, since extending may move the column
	return c.values.append(c.id, nil)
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
	given := scratch.View[route.Network](s.networks)
	c, left, id := newColumns(b.pool), b.pool.New(), uint32(0)
	// The networks that are being cut at one time hold one another, so their lengths differ.
	var firstPieces [128 + 1]firstPiece
	copied := int64(0)
	b.stats.Excluded = int64(len(given))
	err = route.Clip(given, route.Without(kept, scratch.View[route.Range](s.excluded)), func(n route.Network, from int) (err error) {
		if n == given[from] {
			b.stats.Excluded--
		}
		if c.startWord(id); id%trie.ReportEvery == 0 {
			if err := b.report("placing", int64(from), int64(len(given))); err != nil {
				return err
			}
		}
		id++
		if p := &firstPieces[given[from].Length]; p.network == from+1 {
			if err = p.copyTo(b.ctx, &c); copied <= manyCopied && copied+int64(p.end-p.start) > manyCopied {
				b.warn("networks such as %v are cut into many pieces, and the file holds their values for each piece; give them fewer values, or none with --value-column none", given[from].Prefix())
			}
			copied += int64(p.end - p.start)
		} else {
			*p, err = b.mergeRows(&c, from, s.tagsOf(from))
		}
		if err != nil {
			return err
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
