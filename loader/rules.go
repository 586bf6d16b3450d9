package loader

import (
	"errors"
	"fmt"
	"iter"
	"net/netip"
	"runtime/debug"

	"github.com/datdict/datdict/internal/blocklist/route"
)

// wordsOnly returns the error of a query that has no meaning on rules, if d holds those.
func (d *Dict) wordsOnly(query string) error {
	if !d.info.Domains && !d.info.Addresses {
		return nil
	}
	return d.named(fmt.Errorf("%w: %s needs a dictionary of words, and this one holds rules; look a name or an address up, or list the rules", errors.ErrUnsupported, query))
}

// addressesOnly returns the error of a query that needs networks, unless d holds those.
func (d *Dict) addressesOnly(query string) error {
	if d.info.Addresses {
		return nil
	}
	return d.named(fmt.Errorf("%w: %s needs a dictionary of networks; compile one with --keys ip", errors.ErrUnsupported, query))
}

// LookupAddr returns the ID of the longest network that holds addr, and whether there is
// one. An IPv4-mapped address is IPv4, a zone is ignored, and the zero Addr is in no
// network. It does not allocate.
func (d *Dict) LookupAddr(addr netip.Addr) (id int, ok bool, err error) {
	if id = d.tryLookupAddr(addr); id != void {
		return id, id >= 0, nil
	}
	id = -1
	if err = d.addressesOnly("looking up an address"); err == nil {
		err = d.read(func(v *view) error {
			if addr.IsValid() {
				id = v.rules.Networks.Find(route.AddrOf(addr))
			}
			return nil
		})
	}
	if err != nil {
		return -1, false, err
	}
	return id, id >= 0, nil
}

// tryLookupAddr returns an ID, -1 for an address that no network holds, or void. Like
// tryLookup, it spares the common case the cost of [Dict.read].
func (d *Dict) tryLookupAddr(addr netip.Addr) (id int) {
	v := d.view.Load()
	if id = void; v == nil || !d.info.Addresses || !addr.IsValid() {
		return void
	}
	wasOn := debug.SetPanicOnFault(true)
	defer func() {
		if debug.SetPanicOnFault(wasOn); id == void {
			_ = recover() // LookupAddr meets it again
		}
	}()
	found := v.rules.Networks.Find(route.AddrOf(addr))
	if !v.file.Intact() || d.view.Load() != v {
		return void
	}
	return found
}

// Merged yields the fewest networks that hold the same addresses as the dictionary's do,
// in address order, IPv4 first.
func (d *Dict) Merged() iter.Seq2[netip.Prefix, error] {
	return func(yield func(netip.Prefix, error) bool) {
		err := d.addressesOnly("merging")
		for id := uint32(0); err == nil; {
			var r route.Range
			first := id
			err = d.read(func(v *view) error {
				for ; id < v.file.Words; id++ {
					if next := v.rules.Networks.Network(id).Range(); id == first {
						r = next
					} else if !r.Extend(next) {
						break
					}
				}
				return nil
			})
			if err != nil {
				break
			} else if id == first {
				return
			}
			for n := range r.Networks() {
				if !yield(n.Prefix(), nil) {
					return
				}
			}
		}
		yield(netip.Prefix{}, err)
	}
}

// covering yields each rule that covers a query, widest first.
func (d *Dict) covering(query string, yield func(Match, error) bool) {
	var ids []int
	if err := d.read(func(v *view) error { ids = v.rules.Covering(query); return nil }); err != nil {
		yield(Match{}, err)
		return
	}
	for _, id := range ids {
		if !yield(Match{End: int64(len(query)), ID: id}, nil) {
			return
		}
	}
}
