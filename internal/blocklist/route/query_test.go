package route

import (
	"encoding/json"
	"net/netip"
	"os"
	"strings"
	"testing"
)

func TestGoldenAddresses(t *testing.T) {
	data, err := os.ReadFile("../../../testdata/queries/addresses.json")
	var cases map[string]string
	if err != nil || json.Unmarshal(data, &cases) != nil || len(cases) == 0 {
		t.Fatal("cannot read the cases: ", err)
	}
	for query, want := range cases {
		addr, six, ok := ParseQuery(strings.TrimSpace(query))
		if ok != (want != "") {
			t.Errorf("%q is an address: %t, want %q", query, ok, want)
		} else if ok {
			if wantAddr, wantSix := AddrOf(netip.MustParseAddr(want)); addr != wantAddr || six != wantSix {
				t.Errorf("%q is %v, want %s", query, addr, want)
			}
		}
	}
}
