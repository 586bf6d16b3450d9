package route

import (
	"math"
	"testing"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
)

// An address between the routes of a full table must reach the default route in a number
// of hops that grows with the logarithm of their count.
func TestFewHopsToADefaultRoute(t *testing.T) {
	const routes = 1 << 18
	networks := []Network{{Six: true}}
	for i := range uint64(routes) {
		networks = append(networks, Network{Addr{High: 0x2001<<48 | i<<17}, 48, true})
	}
	pool := scratch.NewPool("", math.MaxInt64)
	defer func() { _ = pool.Close() }()
	plan := &format.Plan{Header: format.Header{Addresses: true}, Extra: map[string][]byte{}}
	if err := AddTo(plan, pool, networks, ManyNetworks); err != nil {
		t.Fatal(err)
	}
	f, err := plan.Create(make([]byte, plan.Size()))
	if err != nil {
		t.Fatal(err)
	}
	table, err := Open(f)
	if err != nil {
		t.Fatal(err)
	}
	hops := make([]int, len(networks))
	for i := 1; i < len(networks); i++ {
		hops[i] = 1 + hops[i-int(hop(uint32(table.lists[1].tags[2*i+1])))]
		if id := table.Find(Addr{High: networks[i].High | 1<<16}, true); id != 0 || hops[i] > 3*9 {
			t.Fatalf("the address after network %d has ID %d, after %d hops", i, id, hops[i])
		}
	}
}
