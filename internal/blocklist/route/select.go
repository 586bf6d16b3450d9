package route

import "iter"

// Everything is all addresses.
var Everything = []Range{Network{}.Range(), Network{Six: true}.Range()}

// Without yields the fewest networks that hold the kept addresses and none of the
// excluded ones. Both lists are in order, and their ranges do not touch.
func Without(kept, excluded []Range) iter.Seq[Network] {
	return func(yield func(Network) bool) {
		all := func(r Range) bool {
			for n := range r.Networks() {
				// What is left of IPv6 may be just the IPv4-mapped addresses, which are IPv4.
				if n == n.Unmapped() && !yield(n) {
					return false
				}
			}
			return true
		}
		for _, r := range kept {
			left := true
			for ; left && len(excluded) > 0; excluded = excluded[1:] {
				x := excluded[0]
				if family(x.Six) > family(r.Six) || x.Six == r.Six && x.First.compare(r.Last) > 0 {
					break
				}
				if x.Six != r.Six || x.Last.compare(r.First) < 0 {
					continue
				}
				if x.First.compare(r.First) > 0 && !all(Range{r.First, x.First.before(), r.Six}) {
					return
				}
				if left = x.Last.compare(r.Last) < 0; !left {
					break // it may reach the next range too
				}
				r.First, _ = x.Last.next()
			}
			if left && !all(r) {
				return
			}
		}
	}
}

// Clip visits what is left of some networks, which are in order and distinct, within
// blocks that are in order and apart: each network inside a block, and each block with
// the longest network that holds it. So the longest match stays the same.
func Clip(networks []Network, blocks iter.Seq[Network], visit func(n Network, from int) error) error {
	nest, i := nest{networks: networks}, 0
	for block := range blocks {
		for ; i < len(networks) && networks[i].compare(block) <= 0; i++ {
			nest.enter(i, i)
		}
		if holder := nest.holder(block); holder >= 0 {
			if err := visit(block, holder); err != nil {
				return err
			}
		}
		for ; i < len(networks) && block.holds(networks[i]); i++ {
			if err := visit(networks[i], i); err != nil {
				return err
			}
		}
	}
	return nil
}
