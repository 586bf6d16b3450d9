package route

import (
	"math/rand/v2"
	"net/netip"
	"slices"
	"testing"
)

func TestParseQueryAgreesWithNetip(t *testing.T) {
	r, valid := rand.New(rand.NewPCG(1, 1)), 0
	pieces := []string{":", ":", "::", "1:", "0:", "ffff:", "aB3:", "1:2:3:4:", "7", "12345", "1.2.3.4", "255.0.", "256", "01", ".", "9.", "%", "%eth0", "g"}
	for range 300_000 {
		text := ""
		for range r.IntN(8) {
			text += pieces[r.IntN(len(pieces))]
		}
		addr, six, ok := ParseQuery(text)
		want, err := netip.ParseAddr(text)
		if ok != (err == nil) {
			t.Fatalf("%q: got %t, and netip gives %v", text, ok, err)
		}
		if !ok {
			continue
		}
		if wantAddr, wantSix := AddrOf(want); addr != wantAddr || six != wantSix {
			t.Fatalf("%q: got %x, want %x", text, addr, wantAddr)
		}
		valid++
	}
	if valid < 1000 {
		t.Errorf("only %d texts were addresses", valid)
	}
}

func TestParseRule(t *testing.T) {
	for rule, want := range map[string][]string{
		"10.0.0.7-10.0.0.16":                             {"10.0.0.7/32", "10.0.0.8/29", "10.0.0.16/32"},
		"0.0.0.0 - 255.255.255.255":                      {"0.0.0.0/0"},
		"16777216-16777471":                              {"1.0.0.0/24"},
		"281470698520576-281470698520831":                {"1.0.0.0/24"},
		"::1-::3":                                        {"::1/128", "::2/127"},
		"8000::-ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff": {"8000::/1"},
		"::ffff:1.2.3.0/120":                             {"1.2.3.0/24"},
		"::ffff:1.2.3.4-1.2.3.5":                         {"1.2.3.4/31"},
		"fe80::1%en-0":                                   {"fe80::1/128"},
		"10.1.2.3/16":                                    {"10.1.0.0/16"},
		"010.001.002.000/24":                             {"10.1.2.0/24"},
		"010.1.2.3":                                      nil,
		"10.1.2":                                         nil,
		"10.1.2.3/33":                                    nil,
		"10.1.2.3/":                                      nil,
		"10.0.0.9-10.0.0.8":                              nil,
		"10.0.0.9-::1":                                   nil,
		"10.0.0.9-":                                      nil,
		"12345":                                          nil,
		"-":                                              nil,
	} {
		var got []string
		if r, _, err := ParseRule(rule); err == nil {
			for n := range r.Networks() {
				got = append(got, n.Unmapped().Prefix().String())
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", rule, got, want)
		}
	}
}
