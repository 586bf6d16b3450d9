package builder

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/memory/extsort"
	"github.com/datdict/datdict/loader"
)

// randomAddr has few bits set, so that networks nest.
func randomAddr(r *rand.Rand) netip.Addr {
	var b [16]byte
	for _, i := range []int{0, 1, 2, 3, 7, 8, 15} {
		b[i] = []byte{0, 0, 0xFF, byte(r.Uint32()) & 0x83}[r.IntN(4)]
	}
	if r.IntN(3) == 0 {
		return netip.AddrFrom16(b)
	}
	return netip.AddrFrom4([4]byte(b[:]))
}

func randomNetworks(r *rand.Rand, n int) (networks []netip.Prefix) {
	for range n {
		addr := randomAddr(r)
		networks = append(networks, netip.PrefixFrom(addr, addr.BitLen()-r.IntN(1+r.IntN(addr.BitLen()+1))).Masked())
	}
	return networks
}

// Each network's value is its own text, so a value shows which one an answer came from.
func TestNetworksRandom(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 9))
		networks, excluded, kept := randomNetworks(r, []int{3, 40, 900}[seed%3]), randomNetworks(r, int(seed%4*5)), randomNetworks(r, int(seed%5/4*40))
		build := func(adjust func(*Options, *tuning)) []byte {
			b := begin(t, Options{Keys: Addresses, Only: len(kept) > 0}, adjust)
			var rows []naive.Row
			for _, n := range networks {
				rows = append(rows, naive.Row{Word: n.String(), Values: []string{n.String()}})
			}
			for _, n := range excluded {
				check(b.Exclude(n.String()))
			}
			for _, n := range kept {
				check(b.Keep(n.String()))
			}
			return finish(b, rows)
		}
		many := 1 + int(seed%2)*10_000
		data := build(func(_ *Options, t *tuning) { t.manyNetworks = many })
		if !bytes.Equal(data, build(func(o *Options, t *tuning) {
			o.Memory, t.manyNetworks, t.sort = 0, many, extsort.Config{Memory: 4000, Jobs: 2, FanIn: 2}
		})) {
			t.Fatalf("seed %d: the memory budget changed the file", seed)
		}

		d := must(loader.Options{Verify: true}.OpenBytes(data))
		var listed, merged []netip.Prefix
		for e, err := range d.Complete("") {
			listed = append(listed, netip.MustParsePrefix(must(e.Word, err)))
		}
		for n, err := range d.Merged() {
			merged = append(merged, must(n, err))
			if last := len(merged) - 1; last > 0 && (n.Overlaps(merged[last-1]) || n.Bits() == merged[last-1].Bits() && netip.PrefixFrom(n.Addr(), n.Bits()-1).Overlaps(merged[last-1])) {
				t.Fatalf("seed %d: %v and %v are not merged", seed, merged[last-1], n)
			}
		}
		for range 500 {
			addr := randomAddr(r)
			want := naive.CoveringNetworks(networks, addr)
			if naive.CoveringNetworks(excluded, addr) != nil || len(kept) > 0 && naive.CoveringNetworks(kept, addr) == nil {
				want = nil
			}
			id, ok, err := d.LookupAddr(addr)
			if check(err); ok != (want != nil) || ok != (naive.CoveringNetworks(merged, addr) != nil) {
				t.Fatalf("seed %d: %v is covered: %t; want %v", seed, addr, ok, want)
			}
			var values []string
			for value, err := range d.Values(id) {
				if ok {
					values = append(values, must(string(value), err))
				}
			}
			var covering []netip.Prefix
			for m, err := range d.Prefixes(addr.String()) {
				covering = append(covering, listed[must(m.ID, err)])
			}
			if ok && !slices.Equal(values, []string{fmt.Sprint(want[len(want)-1])}) || !slices.Equal(covering, naive.CoveringNetworks(listed, addr)) {
				t.Fatalf("seed %d: %v has %q and %v; want %v", seed, addr, values, covering, want)
			}
		}
	}
}

// Each piece of a network that is cut has all of its rows, also between the pieces of another.
func TestPiecesOfANetworkWithManyRows(t *testing.T) {
	const k = 40
	b, want := begin(t, Options{Keys: Addresses}, func(*Options, *tuning) {}), map[bool][]string{}
	var rows []naive.Row
	for i := range k {
		outer, inner := fmt.Sprint("outer", i), fmt.Sprint("inner", i)
		want[false], want[true] = append(want[false], outer), append(want[true], inner)
		rows = append(rows,
			naive.Row{Word: "10.0.0.0/8", Values: []string{outer, "outer0"}, Weight: int64(-1 - i), HasWeight: true},
			naive.Row{Word: "10.8.0.0/13", Values: []string{inner}})
		check(b.Exclude(fmt.Sprintf("10.%d.1.1", i)))
	}
	d := must(loader.Options{Verify: true}.OpenBytes(finish(b, rows)))
	for e, err := range d.Complete("") {
		var got []string
		for value, err := range d.Values(must(e.ID, err)) {
			got = append(got, must(string(value), err))
		}
		inner := netip.MustParsePrefix("10.8.0.0/13").Overlaps(netip.MustParsePrefix(e.Word))
		if !slices.Equal(got, want[inner]) || inner && e.Weight != 0 || !inner && e.Weight != -1 {
			t.Fatalf("%+v has %q", e, got)
		}
	}
	if d.Len() < 16*k {
		t.Errorf("only %d pieces", d.Len())
	}
}

// The way from the last of many hosts up to their network takes the longest links.
func TestManyHostsInOneNetwork(t *testing.T) {
	for _, many := range []int{1, 100_000} {
		rows := []naive.Row{{Word: "10.0.0.0/17"}}
		for i := range 3000 {
			rows = append(rows, naive.Row{Word: fmt.Sprintf("10.0.%d.%d", i/128, i%128*2)})
		}
		d := must(loader.Options{Verify: true}.OpenBytes(finish(begin(t, Options{Keys: Addresses}, func(_ *Options, t *tuning) { t.manyNetworks = many }), rows)))
		for i := range 6000 {
			if id, _, err := d.Lookup(fmt.Sprintf("10.0.%d.%d", i/256, i%256)); must(id, err) != (1-i%2)*(1+i/2) {
				t.Fatalf("address %d is in network %d", i, id)
			}
		}
	}
}

// The IPv4-mapped addresses are IPv4, so no piece of IPv6 may be just those.
func TestPieceThatIsOnlyMappedAddresses(t *testing.T) {
	b := begin(t, Options{Keys: Addresses}, func(*Options, *tuning) {})
	check(b.Exclude("::fffe:0:0/96"))
	d := must(loader.Options{Verify: true}.OpenBytes(finish(b, []naive.Row{{Word: "::/0"}})))
	if _, covered, err := d.Lookup("::ffff:192.0.2.1"); covered || err != nil || d.Len() != 95 {
		t.Errorf("%d networks; a mapped address gives %t, %v", d.Len(), covered, err)
	}
}

func TestWarnsOfManyCopiedValues(t *testing.T) {
	var warnings []string
	b := begin(t, Options{Keys: Addresses, Warn: func(message string) { warnings = append(warnings, message) }}, func(*Options, *tuning) {})
	check(b.Exclude("10.1.1.1"))
	finish(b, []naive.Row{{Word: "10.0.0.0/8", Values: []string{strings.Repeat("v", manyCopied/20)}}})
	if len(warnings) != 1 || !strings.Contains(warnings[0], "10.0.0.0/8") {
		t.Errorf("the warnings are %q", warnings)
	}
}
