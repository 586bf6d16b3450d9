package wordlist_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist"
)

func TestRules(t *testing.T) {
	names, ips := wordlist.Options{Keys: builder.Domains}, wordlist.Options{Keys: builder.Addresses}
	ranges := wordlist.Options{Keys: builder.Addresses, Format: wordlist.CSV, EndColumn: "2"}
	adblock, dnsmasq := wordlist.Options{Format: wordlist.Adblock}, wordlist.Options{Format: wordlist.Dnsmasq}
	for _, c := range []struct {
		opts             wordlist.Options
		list, want, says string
	}{
		{names, "# a list\n*.a.test # ads\n*.b.test\tcolour#1\n@@full:c.test\n", "*.a.test[] *.b.test[colour#1] @@full:c.test[]", ""},
		{names, "# hosts\n127.0.0.1 localhost\n0.0.0.0 a.test b.test # two\n", "a.test[] b.test[]", ""},
		{names, "||a.test^\n||b.test^\n", "a.test[] b.test[]", ""},
		{names, "a.test\nhttp://b.test/\n", "a.test[]", `line 2: "http://b.test/" is no domain name`},
		{names, "a.test##.ad\n", "", "line 1"},
		{adblock, "[Adblock Plus 2.0]\n! Title\n||a.test^\n@@||b.test^|\n||c.test^$important\n||d.test^$third-party\n||e.test/ads\n||*.f.test^\n||g.test\nh.test##.ad\n##.ad\ni.test\n",
			"a.test[] @@b.test[] c.test[] *.f.test[] g.test[]", "skipped 5 rules that a name alone cannot decide; the first was line 6"},
		{adblock, "a.test\n", "", "no rule is left"},
		{dnsmasq, "# ads\naddress=/a.test/b.test/#\nserver=/c.test/192.0.2.1#53\nlocal=/*.d.test/\nserver=/e.test/#\naddress=/#/\nserver=192.0.2.1\nno-resolv\n",
			"a.test[] b.test[] c.test[] *.d.test[] @@e.test[]", "skipped 3 rules"},
		{adblock, "||a.test^\n@@|ok.a.test^|\n|b.test^\n|c.test|\n://d.test^\n||*.e.test^\n.f.test^\n@@||*.g.a.test^\n||h.test^$all,important\n",
			"a.test[] @@full:ok.a.test[] full:b.test[] full:c.test[] full:d.test[] *.e.test[] *.f.test[] @@*.g.a.test[] h.test[]", ""},
		{adblock, "||a.test^ # ads\n@@||ok.a.test^\t! ours\n||b.test^$important #c\n", "a.test[] @@ok.a.test[] b.test[]", ""},
		{adblock, "||z.test^\n|a.test\na.test^\n|https://a.test^\n||a*.test^\n||*a.test^\n||.a.test^\n||full:a.test^\n||a.test^ x\n||^\n", "z.test[]", "skipped 9 rules"},
		{adblock, "||a.test^$badfilter\n||a.test^\n||B.test^\n||b.test^$badfilter\n||c.test^\n@@||ok.c.test^\n@@||ok.c.test^$badfilter\n||x.test^$badfilter\n", "c.test[]", ""},
		{adblock, "||a.test^$important\n||a.test^$badfilter\n||b.test^$important\n||b.test^$badfilter,important\n||c.test^\n||c.test^$image,badfilter\n", "a.test[] c.test[]", "skipped 1 rule"},
		{wordlist.Options{Format: wordlist.Adblock, OneOfMany: true}, "||a.test^\n||b.test^$badfilter\n", "a.test[]", "only within its own list"},
		{dnsmasq, "address=/a.test/\nserver=/ok.a.test/#\naddress=/ads.ok.a.test/\n", "a.test[] @@ok.a.test[] ads.ok.a.test[]", `line 2: this row allows "ok.a.test", and line 3 blocks`},
		{dnsmasq, "address=/ads.ok.a.test/\nserver=/ok.a.test/192.0.2.53\nlocal=/a.test/\n", "ads.ok.a.test[] @@ok.a.test[] a.test[]", `line 2: this row allows "ok.a.test", and line 1 blocks`},
		{dnsmasq, "address=/a.test/\nserver=/a.test/#\n", "a.test[] @@a.test[]", "and line 1 blocks"},
		{dnsmasq, "address=/a.test/\nserver=/ok.a.test/192.0.2.53\n", "a.test[] @@ok.a.test[]", ""},
		{dnsmasq, "server=/ok.A.test/192.0.2.53\naddress=/*.a.test/::\n", "@@ok.a.test[] *.a.test[]", ""},
		{wordlist.Options{Format: wordlist.Unbound, OneOfMany: true}, "local-zone: \"a.test.\" transparent\n", "@@a.test[]", "join the lists first"},
		{dnsmasq, "server=/ok.test/#\naddress=/ads.ok.test/\n", "ads.ok.test[]", ""},
		{dnsmasq, "server=/a.test/192.0.2.53\nserver=/b.a.test/192.0.2.54\n", "a.test[] b.a.test[]", ""},
		{dnsmasq, "address=/a.test/\nserver=/b.test/192.0.2.53\n", "a.test[] b.test[]", `line 2: "b.test" is only forwarded`},
		{wordlist.Options{Format: wordlist.Dnsmasq, Strip: "*."}, "local=/*.a.test/\n", "a.test[]", ""},
		{dnsmasq, "||a.test^\n", "", "line 1"},
		{wordlist.Options{}, "||a.test^\n||b.test^\n", "||a.test^[] ||b.test^[]", "give --format adblock"},
		{wordlist.Options{}, "server=/a.test/192.0.2.1\n", "server=/a.test/192.0.2.1[]", "give --format dnsmasq"},
		{ips, "; routes\n10.0.0.0/8 ; SBL1\n11.0.0.0/8;SBL2\n2001:db8::/32\t64500 # test\n", "10.0.0.0/8[] 11.0.0.0/8[] 2001:db8::/32[64500]", ""},
		{ips, "10.1.2.3/16\n", "10.1.0.0/16[]", "line 1: \"10.1.2.3/16\" has host bits"},
		{ips, "10.0.0.1\n010.0.0.2\n", "10.0.0.1[]", "line 2: \"010.0.0.2\" has a leading zero"},
		{ips, "10.0.0.9\t10.0.0.1\n10.0.0.1 - 10.0.0.2\n", "10.0.0.9[10.0.0.1] 10.0.0.1 - 10.0.0.2[]", ""},
		{ips, "10.0.0.0/8\t10.0.0.0\t10.255.255.255\n", "10.0.0.0/8[10.0.0.0\t10.255.255.255]", ""},
		{names, "zip\na.test\n", "zip[] a.test[]", ""},
		{ips, "1,2,AU\n", "", "--format csv --end-column 2"},
		{ranges, "# geoip\n16777216,16777471,AU\n::1,::2,??\n", "16777216-16777471[AU] ::1-::2[??]", ""},
		{wordlist.Options{Keys: builder.Addresses, Format: wordlist.JSON, WordColumn: "from", EndColumn: "to"}, `[{"from":"::1","to":"::2","cc":"AU"}]`, "::1-::2[AU]", ""},
		{wordlist.Options{EndColumn: "2"}, "a\tb\n", "", "needs --keys ip"},
	} {
		var entries, said []string
		c.opts.Warn = func(message string) { said = append(said, message) }
		s, err := wordlist.OpenReader(t.Context(), strings.NewReader(c.list), "list", c.opts)
		if err == nil {
			err = s.Read(func(e builder.Entry) error { entries = append(entries, fmt.Sprint(e.Word, e.Values)); return nil })
		}
		if err != nil {
			said = append(said, err.Error())
		}
		got, says := strings.ReplaceAll(strings.Join(entries, " "), " [", "["), strings.Join(said, "\n")
		if got != c.want || !strings.Contains(says, c.says) || (says == "") != (c.says == "") {
			t.Errorf("%q gives %q and says %q; want %q and %q", c.list, got, says, c.want, c.says)
		}
	}
}
