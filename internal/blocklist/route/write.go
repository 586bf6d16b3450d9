package route

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/pack"
)

// ManyNetworks is how many IPv4 networks repay the third of a megabyte that buckets take.
const ManyNetworks = 8192

// AddTo completes a plan with networks in order. From many of IPv4 on, those go in buckets.
func AddTo(p *format.Plan, pool *scratch.Pool, networks []Network, many int) (err error) {
	if len(networks) >= format.MaxSlots {
		return errors.New("the dictionary has more networks than a file can number; split the list")
	}
	w := pack.NewWriter(pool)
	four := slices.IndexFunc(networks, func(n Network) bool { return n.Six })
	if four < 0 {
		four = len(networks)
	}
	if four >= many {
		writeBuckets(w, networks[:four])
		writeList(w, nil)
	} else {
		w.BytesPart(nil)
		w.BytesPart(nil)
		writeList(w, networks[:four])
	}
	writeList(w, networks[four:])
	p.Words = uint32(len(networks))
	p.Extra[section], err = w.Bytes()
	return err
}

// nest follows which networks hold the one at hand, as they come in order.
type nest struct {
	networks []Network
	open     []int
}

// holder returns the longest network entered so far that holds another, or -1.
func (n *nest) holder(other Network) int {
	for len(n.open) > 0 && !n.networks[n.open[len(n.open)-1]].holds(other) {
		n.open = n.open[:len(n.open)-1]
	}
	if len(n.open) == 0 {
		return -1
	}
	return n.open[len(n.open)-1]
}

// enter takes network i, and returns its link. A holder before first does not count.
func (n *nest) enter(i, first int) (link uint8) {
	for holder := n.holder(n.networks[i]); holder >= first && link < maxLink && int(hop(uint32(link+1))) <= i-holder; {
		link++
	}
	n.open = append(n.open, i)
	return link
}

func writeList(w *pack.Writer, networks []Network) {
	var room [8]byte
	w.Part(func() {
		for _, n := range networks {
			w.Append(le.AppendUint64(room[:0], n.High))
		}
	})
	w.Part(func() {
		if slices.ContainsFunc(networks, func(n Network) bool { return n.Low != 0 }) {
			for _, n := range networks {
				w.Append(le.AppendUint64(room[:0], n.Low))
			}
		}
	})
	w.Part(func() {
		nest := nest{networks: networks}
		for i, n := range networks {
			w.Append([]byte{n.Length, nest.enter(i, 0)})
		}
	})
}

func writeBuckets(w *pack.Writer, networks []Network) {
	bucketOf := func(i int) uint64 { return networks[i].High >> 48 }
	w.BitsPart(func() {
		nest, i, width := nest{networks: networks}, 0, pack.Width(uint64(len(networks)))
		for bucket := range uint64(bucketCount) {
			w.Put(uint64(i), width)
			for ; i < len(networks) && bucketOf(i) == bucket && networks[i].Length <= 16; i++ {
				nest.enter(i, 0)
			}
			w.Put(uint64(nest.holder(Network{Addr: Addr{High: bucket << 48}, Length: 16})+1), width)
			for i < len(networks) && bucketOf(i) == bucket {
				i++
			}
		}
		w.Put(uint64(i), width)
	})
	w.Part(func() {
		nest, first := nest{networks: networks}, 0
		for i, n := range networks {
			// A network that holds the whole bucket is in the index, so no link leads to it.
			if bucketOf(i) != bucketOf(max(i-1, 0)) {
				first = i
			}
			if w.Append([]byte{n.Length + lengths*min(nest.enter(i, first), maxBucketLink), byte(n.High >> 32), byte(n.High >> 40)}); n.Length <= 16 {
				first = i + 1
			}
		}
		w.Append([]byte{0})
	})
}

// Verify checks that the networks are in order, and that the section is what they make.
func (t *Table) Verify(f *format.File) (err error) {
	pool := scratch.NewPool("", math.MaxInt64)
	defer func() { err = errors.Join(err, pool.Close()) }()
	networks, err := scratch.Lengthen[Network](pool.New(), int64(t.words))
	if err != nil {
		return err
	}
	for id := range t.words {
		n := t.Network(id)
		if h := hosts(int(n.Length)); n.High&h.High|n.Low&h.Low != 0 || n.Unmapped() != n || id > 0 && networks[id-1].compare(n) >= 0 {
			return trie.Damaged(section, "wrong network for ID", id)
		}
		networks[id] = n
	}
	plan, many := &format.Plan{Extra: map[string][]byte{}}, math.MaxInt
	if t.buckets.count > 0 {
		many = 1
	}
	if err := AddTo(plan, pool, networks, many); err != nil {
		return err
	}
	if !bytes.Equal(plan.Extra[section], f.Section(section)) {
		return trie.Damaged(section, "wrong links or buckets among the networks, which number", t.words)
	}
	return nil
}
