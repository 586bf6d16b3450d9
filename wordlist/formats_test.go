package wordlist

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
)

// readings are lists, the entries that they give, and part of what is said of them.
type readings []struct {
	o              Options
	in, want, says string
}

func (cases readings) check(t *testing.T, name string) {
	t.Helper()
	for _, c := range cases {
		if got, says := read(name, c.in, c.o); got != c.want || !strings.Contains(says, c.says) || (says == "") != (c.says == "") {
			t.Errorf("%q gives %q and says %q; want %q and %q", c.in, got, says, c.want, c.says)
		}
	}
}

var (
	names    = Options{Keys: builder.Domains}
	networks = Options{Keys: builder.Addresses}
)

func TestRPZ(t *testing.T) {
	o := Options{Format: RPZ}
	const soa = "$TTL 2h\n@ IN SOA localhost. root.localhost. (\n  1 ; serial\n  6h 1h 1w\n  2h )\n  IN NS localhost.\n"
	readings{
		{o, soa + "a.test CNAME . ; gone\n*.a.test 300 IN CNAME *.\nok.a.test CNAME rpz-passthru.\nB.test IN 60 cname RPZ-DROP.\n", "[full:a.test][*.a.test][@@full:ok.a.test][full:b.test]", ""},
		{names, "ok.a.test CNAME rpz-passthru.\n", "[@@full:ok.a.test]", ""},
		{names, soa + "a.test\tCNAME\t.\n", "[full:a.test]", ""},
		{Options{Keys: builder.Domains, Delimiter: " "}, "ok.a.test CNAME rpz-passthru.\n", "[ok.a.test=CNAME rpz-passthru.]", "drop the flags for columns"},
		{o, "ok.test CNAME ok.test.\nwall.test CNAME garden.test.\n", "[@@full:ok.test][full:wall.test]", ""},
		{o, "a.test A 192.0.2.1\n  AAAA ::1\n  TXT \"a (; b\"\n  b.test CNAME .\n", "[full:a.test][full:a.test][full:a.test][full:b.test]", ""},
		{o, "$ORIGIN rpz.example.\n" + soa + "a.test.rpz.example. CNAME .\n$ORIGIN b.test.rpz.example.\n* CNAME .\n@ CNAME .\n", "[full:a.test][*.b.test][full:b.test]", ""},
		{o, "$ORIGIN .\nrpz.example IN SOA a. b. 1 2 3 4 5\n$ORIGIN test.rpz.example.\na CNAME .\n", "[full:a.test]", ""},
		{o, "rpz.example. 60 IN SOA a. b. 1 2 3 4 5\na.test.rpz.example. 60 IN CNAME .\nb.test CNAME .\nc.test. CNAME .\n", "[full:a.test][full:b.test]", "skipped 1 rule"},
		{o, soa + "a.test.rpz.example. CNAME .\n", "[full:a.test.rpz.example]", "$ORIGIN"},
		{o, "a.test CNAME .\n24.0.2.0.192.rpz-ip CNAME .\nns.test.rpz-nsdname CNAME .\nb.test CNAME rpz-tcp-only.\n* CNAME .\n$INCLUDE more\n", "[full:a.test]", "skipped 5 rules"},
		{o, "*.a.test CNAME .\n*.ok.a.test CNAME rpz-passthru.\nads.ok.a.test CNAME .\n", "[*.a.test][@@*.ok.a.test][full:ads.ok.a.test]", "and line 3 blocks"},
		{o, "a.test CNAME . ; caf\xe9\n", "[full:a.test]", ""},
		{o, "a.test\n", "", "line 1: \"a.test\" is no record"},
	}.check(t, "w")
}

func TestUnbound(t *testing.T) {
	o := Options{Format: Unbound}
	readings{
		{names, "local-zone: \"a.test.\" always_null\n", "[a.test]", ""},
		{o, "server:\n  local-zone: a.test refuse # ads\n  local-zone: \"ok.a.test\" always_transparent\n  local-data: \"x.ok.a.test A 0.0.0.0\"\n", "[a.test][@@ok.a.test]", ""},
		{o, "local-zone: \"a.test\" redirect\nlocal-data: \"a.test A 0.0.0.0\"\nlocal-data: 'b.test. 60 IN A 0.0.0.0'\n", "[a.test][full:b.test]", ""},
		{o, "local-zone: \"a.test\" transparent\nlocal-data: \"ads.a.test A 0.0.0.0\"\n", "[full:ads.a.test]", ""},
		{o, "local-zone: a.test deny\nlocal-zone: ok.a.test inform\nlocal-zone: ads.ok.a.test static\n", "[a.test][@@ok.a.test][ads.ok.a.test]", "and line 3 blocks"},
		{o, "view:\n name: kids\n local-zone: b.test refuse\nserver: local-zone: a.test deny\nlocal-zone: . refuse\nlocal-zone: c.test block_a\n", "[a.test]", "skipped 4 rules"},
		{o, "a.test\n", "", "no Unbound option"},
	}.check(t, "w")
}

func TestClash(t *testing.T) {
	o, ips := Options{Format: Clash}, Options{Format: Clash, Keys: builder.Addresses}
	const mixed = "payload:\n  # ads\n  - DOMAIN-SUFFIX,a.test\n  - 'DOMAIN, b.test'\n  - IP-CIDR,192.0.2.0/24,no-resolve\n  - IP-CIDR6,2001:db8::/32\n"
	readings{
		{names, "DOMAIN-SUFFIX,a.test\n", "[a.test]", ""},
		{o, mixed, "[a.test][full:b.test]", "skipped 2 rules for networks"},
		{ips, mixed, "[192.0.2.0/24][2001:db8::/32]", "skipped 2 rules for names"},
		{o, "payload:\n- '+.a.test'\n- '.b.test'\n- c.test\n- '*.d.test'\n", "[a.test][*.b.test][full:c.test]", "skipped 1 rule"},
		{o, ".a.test\nb.test // exact\n", "[a.test][full:b.test]", ""},
		{o, ".a.test\n+.b.test\n", "[*.a.test][b.test]", ""},
		{ips, "payload:\n- '2001:db8::/32'\n- 192.0.2.0/24\n", "[2001:db8::/32][192.0.2.0/24]", ""},
		{o, "port: 7890\ndns:\n  fake-ip-filter:\n  - '+.lan'\nrules:\n- DOMAIN,ok.a.test,DIRECT\n- DOMAIN-SUFFIX,p.a.test,Proxy\n- DOMAIN-SUFFIX,a.test,REJECT\n- DOMAIN-KEYWORD,ad,REJECT\n- MATCH,DIRECT\n",
			"[@@full:ok.a.test][@@p.a.test][a.test=REJECT]", "skipped 2 rules"},
		{o, "[General]\nloglevel = notify\n[Rule]\nDOMAIN-SUFFIX,a.test,Proxy\n[Host]\nb.test = 192.0.2.1\n", "[a.test=Proxy]", ""},
		{o, "DOMAIN,ads.a.test,REJECT\nDOMAIN-SUFFIX,a.test,DIRECT\n", "[full:ads.a.test=REJECT]", ""},
		{o, "DOMAIN-SUFFIX,a.test,DIRECT\nDOMAIN,ads.a.test,REJECT\n", "[@@a.test][full:ads.a.test=REJECT]", ""},
		{o, "DOMAIN-SUFFIX,a.test,REJECT\nDOMAIN,ok.a.test,DIRECT\n", "[a.test=REJECT]", ""},
		{ips, "IP-CIDR,192.0.2.0/25,DIRECT\nIP-CIDR,192.0.2.0/24,REJECT\nSRC-IP-CIDR,10.0.0.0/8,REJECT\nIP-CIDR,10.0.0.0/8,REJECT,src\n", "[192.0.2.0/24=REJECT]", "skipped 1 allowing rule"},
	}.check(t, "w")
}

func TestRIR(t *testing.T) {
	o := Options{Format: RIR}
	readings{
		{networks, "x|ZZ|ipv4|192.0.2.0|256|20200101|allocated\n", "[192.0.2.0-192.0.2.255=ZZ]", ""},
		{o, "# note\n2.3|x|20200102|3|19830613|20200101|+1000\nx|*|ipv4|*|2|summary\nx|AU|asn|64500|1|20200101|assigned\nx|AU|ipv4|10.0.0.0|768|20200101|assigned|id\nx||ipv6|2001:db8::|32||reserved\n",
			"[10.0.0.0-10.0.2.255=AU][2001:db8::/32]", "skipped 1 row"},
		{o, "x|ZZ|ipv4|255.255.255.0|257|20200101|allocated\n", "", "past the last"},
		{o, "x|ZZ|ipv4|192.0.2.0|0|20200101|allocated\n", "", "no IPv4 address and count"},
		{o, "192.0.2.0/24\n", "", "check --format"},
	}.check(t, "w")
}

func TestPattern(t *testing.T) {
	readings{
		{Options{Pattern: `^(.+?)->`}, "thw->the\n\nno arrow\nanf -> and\n->x\n", "[thw][anf]", `skipped 2 rows that the pattern does not match; the first was line 3: "no arrow"`},
		{Options{Pattern: `(?P<weight>\d+) (?P<word>\w+)(?:/(?P<value>\w+))?(?:/(?P<value>\w+))?`}, "3 a/x/y\n4 b\n", "[a=x=y#3][b#4]", ""},
		{Options{Pattern: `"(?P<word>.*)"|<(?P<word>.*)>`}, "\"a\"\n<b>\n", "[a][b]", ""},
		{Options{Pattern: `[a-z]+`, RowNumbers: true}, "1a\n2b\n", "[a=0][b=1]", ""},
		{Options{Pattern: `^deny (.*);`, Keys: builder.Addresses}, "# deny 10.0.0.0/8;\ndeny 192.0.2.0/24; # bad\n", "[192.0.2.0/24]", ""},
		{Options{Pattern: `^x(.*)`}, "a\n", "", "no row is left; check --pattern"},
	}.check(t, "w.csv")
	readings{
		{Options{Pattern: `^(.+?)->`, Filter: true, SkipLines: 1}, "a\nb c\n", "[a][b c]", ""},
		{Options{Pattern: `^(.+?)->`, Filter: true}, "a->b\n", "[a]", ""},
	}.check(t, "w")
	for want, o := range map[string]Options{
		"missing closing": {Pattern: "("}, "named term": {Pattern: "(?P<term>.)"}, "(?P<word>": {Pattern: "(.)(?P<value>.)"},
		"whole row": {Pattern: ".", WordColumn: "2"}, "whole file": {Extract: true, Format: Hosts}, "either": {EndColumn: "2", MaskColumn: "3"},
		"--keys ip": {Format: RIR, Keys: builder.Domains}, "hunspell": {Affixes: true, Format: CSV}, "negative": {MaxForms: -1},
	} {
		if err := o.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", o, err, want)
		}
	}
}

func TestExtract(t *testing.T) {
	o := Options{Extract: true, Keys: builder.Addresses}
	readings{
		{o, `{"v4":["192.0.2.0\/24"],"n":"#1","x":{"v6":["2001:db8::/32","::1"]},"t":"a\n10.0.0.1"}`, "[192.0.2.0/24][2001:db8::/32][::1][10.0.0.1]", ""},
		{o, "nets:\n  - 10.0.0.0/8 # was 11.0.0.0/8\n  - addr:10.0.0.1 - 10.0.0.9\n", "[10.0.0.0/8][10.0.0.1 - 10.0.0.9]", ""},
		{o, "deny 10.0.0.1; deny 10.0.0.2;\n10.0.0.3 ; 11.0.0.1\n; 11.0.0.2\n! 11.0.0.3\n// 11.0.0.4\n/* 11.0.0.5\n11.0.0.6 */ 10.0.0.4 <!-- 11.0.0.7 -->\n", "[10.0.0.1][10.0.0.2][10.0.0.3][10.0.0.4]", ""},
		{o, "-A INPUT -s 10.0.0.1/32 -m comment --comment \"was 11.0.0.1\" -j DROP\n", "[10.0.0.1/32]", ""},
		{o, "route 10.1.0.0 255.255.0.0 10.0.0.1\nip 10.2.0.0 0.0.0.255\n-net 10.3.0.0 netmask 255.255.255.0\n10.4.0.0/255.255.0.0\n",
			"[10.1.0.0/255.255.0.0][10.0.0.1][10.2.0.0/255.255.255.0][10.3.0.0/255.255.255.0][10.4.0.0/255.255.0.0]", ""},
		{o, "http://10.0.0.1:80/a [2001:db8::1]:443 at 10.0.0.2. ip:2001:db8::2, 10.0.0.3/a\n", "[10.0.0.1][2001:db8::1][10.0.0.2][2001:db8::2][10.0.0.3]", ""},
		{o, "v1.2.3.4 1.2.3.4.5 1.2.3.4.test 12:30:45 std::cout a :: b 00:11:22:33:44:55:66:77:88:99:aa:bb 10.0.0.1\n", "[10.0.0.1]", ""},
		{o, "10.0.0.1 10.0.0.0/33 10.0.0.1-9 300.1.1.1 10.0.0.*\n", "[10.0.0.1]", "skipped 4 items"},
		{o, "allow 10.0.0.1;\ndeny 10.0.0.0/8;\n", "[10.0.0.1][10.0.0.0/8]", "line 1: this row seems to allow and line 2 to block"},
		{o, "-s 10.0.0.1 -d 0.0.0.0/0\n", "[10.0.0.1][0.0.0.0/0]", "covers every address"},
		{o, "nothing\n", "", "found no address"},
		{Options{Extract: true}, "10.0.0.1\n", "", "needs --keys ip"},
	}.check(t, "w.json")
}

func TestMasksAndRanges(t *testing.T) {
	masks, ranges := Options{Keys: builder.Addresses, MaskColumn: "2"}, Options{Keys: builder.Addresses, EndColumn: "2"}
	readings{
		{masks, "192.0.2.0,255.255.255.0,lab\n10.0.0.0,8\n10.1.0.0,/16\n10.2.0.0,16.0\n2001:db8::,ffff:ffff::\n10.0.0.1,\n",
			"[192.0.2.0/255.255.255.0=lab][10.0.0.0/8][10.1.0.0/16][10.2.0.0/16][2001:db8::/ffff:ffff::][10.0.0.1]", ""},
		{networks, "192.0.2.7/255.255.255.0\n", "[192.0.2.0/24]", "host bits"},
		{masks, "192.0.2.0,0.0.0.255\n", "", "not ones and then zeros"},
		{networks, "192.0.2.0,256\n", "[192.0.2.0=256]", "its size"},
		{ranges, "192.0.2.0,255.255.255.0\n", "[192.0.2.0-255.255.255.0]", "change --end-column to --mask-column"},
		{ranges, "240.0.0.0,255.255.255.255\n", "[240.0.0.0-255.255.255.255]", ""},
		{ranges, "16777216,16777216.0,AU\n16777472.0,16778239.00,CN\n", "[16777216-16777216.0=AU][16777472.0-16778239.00=CN]", ""},
		{ranges, "1.67772E+07,1.67775E+07,AU\n", "", "a spreadsheet may have rounded"},
		{ranges, "1,2,AU\n#N/A,16778239,CN\n", "[1-2=AU]", `line 2: "#N/A,16778239,CN" starts with a spreadsheet's error value`},
		{Options{MaskColumn: "2"}, "a,b\n", "", "needs --keys ip"},
		{Options{Keys: builder.Addresses, Format: JSON, WordColumn: "ip", MaskColumn: "bits"}, `[{"ip":"10.0.0.0","bits":8}]`, "[10.0.0.0/8]", ""},
	}.check(t, "w.csv")
}

func TestSpoiledRows(t *testing.T) {
	readings{
		{names, "bad[.]test\n", "[bad[.]test]", ""}, // the builder reads it as bad.test
		{Options{}, "apple\n#NAME?\n", "[apple][#NAME?]", "line 2: \"#NAME?\" is a spreadsheet's error value"},
		{Options{Format: Hosts}, "# caf\xe9\n0.0.0.0\u00a0a.test # th\xe9\n", "[a.test]", ""},
		{Options{Format: Hosts}, "0.0.0.0 caf\xe9.test # x\n", "", "not valid UTF-8"},
		{names, "# caf\xe9\n0.0.0.0 a.test # th\xe9\n", "[a.test]", ""},
		{Options{Format: Adblock}, "! caf\xe9\n||a.test^\n", "[a.test]", ""},
		{Options{Format: JSON}, `{"a": NaN}`, "", "NaN or Infinity, which JSON does not have"},
		{Options{Format: JSON, WordColumn: "w"}, `[{"w": "a", "n": -Infinity}]`, "", "NaN or Infinity"},
		{Options{Format: CSV}, "rock;pop\n", "[rock=pop]", "the only row was split at \";\""},
		{Options{}, "allow a.test\ndeny b.test\n", "[allow a.test][deny b.test]", "some rows allow and some block"},
	}.check(t, "w")
}

// TestMostSpecificRowWins compares random dnsmasq lists with a naive dnsmasq. Unless a
// warning is given, the rules must answer as it does.
func TestMostSpecificRowWins(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(1, 2)), 0
	for range 300 {
		list, blocking := "address=/other/\n", map[string]bool{}
		for _, i := range random.Perm(len(nested))[:1+random.IntN(4)] {
			row := random.IntN(4)
			list += fmt.Sprintf([]string{"address=/%s/\n", "local=/%s/\n", "server=/%s/#\n", "server=/%s/192.0.2.53\n"}[row], nested[i])
			blocking[nested[i]] = row < 2
		}
		rules, warnings := read("w", list, Options{Format: Dnsmasq})
		if warnings != "" {
			continue
		}
		compared++
		for _, name := range nested {
			best := ""
			for _, rule := range nested {
				if _, has := blocking[rule]; has && covers(rule, name) && len(rule) > len(best) {
					best = rule
				}
			}
			if got := lists(rules, name); got != blocking[best] {
				t.Fatalf("%sgives %s, which for %s says %v", list, rules, name, got)
			}
		}
	}
	if compared < 150 {
		t.Errorf("only %d lists drew no warning", compared)
	}
}

func TestManyPoliciesAreHeldOnDisk(t *testing.T) {
	var list, want strings.Builder
	for i := range 20000 {
		fmt.Fprintf(&list, "||n%d.test^\n", i)
		if i > 0 {
			fmt.Fprintf(&want, "[n%d.test=%d]", i, i)
		}
	}
	got, says := read("w", list.String()+"||n0.test^$badfilter\n", Options{Format: Adblock, RowNumbers: true, MaxWindow: 1, TempDir: t.TempDir()})
	if got != want.String() || says != "" {
		t.Errorf("got %.60q, and %q", got, says)
	}
}

// TestPublishedForms holds lists that were once misread in silence.
func TestPublishedForms(t *testing.T) {
	rpz, unbound, clash := Options{Format: RPZ}, Options{Format: Unbound}, Options{Format: Clash}
	const rules = "rules:\n- DOMAIN-SUFFIX,ads.test,Ads\n- DOMAIN-SUFFIX,b.test,REJECT\n"
	const blocked = "[ads.test=Ads][b.test=REJECT]"
	readings{
		{names, "[AutoProxy 0.2.9]\n||a.test\n@@||ok.test\n", "[a.test][@@ok.test]", ""},
		{names, "||a.test\n||a.test\n@@||ok.test\n||ads\n||ads.\n", "[a.test][a.test][@@ok.test]", "skipped 2 rules"},
		{names, "full:a.test\ndomain:b.test\n", "[full:a.test][domain:b.test]", ""},

		{rpz, "@ SOA a. b. ( 1 2 3\na.test CNAME .\n", "", "error: w: line 1: a parenthesis opens"},
		{rpz, "b TXT ( \"why\" ) ; from \"feed\"\na.test CNAME .\n", "[full:b][full:a.test]", ""},
		{rpz, "ok.test ( 60 ; one\n CNAME\n rpz-passthru. )\nb TXT \"a \\\" (\"\nc CNAME .\n", "[@@full:ok.test][full:b][full:c]", ""},
		{rpz, "b TXT \"open\nc CNAME .\n", "", "line 1: a quote opens"},
		{rpz, "c CNAME . )\n", "", "not open"},

		{unbound, "local-data: \"x.a.test A 0.0.0.0\"\nlocal-zone: a.test always_transparent\n", "[@@a.test]", ""},
		{unbound, "local-zone: \"a.test\" deny local-zone:\"b.test\" static # c\n", "[a.test][b.test]", ""},
		{unbound, "local-data: 'a.test TXT \"x # local-zone: y\"'\n", "[full:a.test]", ""},
		{unbound, "local-zone: \"a.test deny\n", "", "a quote opens"},

		{clash, "DOMAIN-SUFFIX,b.a.test,ProxyA\nDOMAIN-SUFFIX,a.test,DIRECT\n", "[b.a.test=ProxyA]", ""},
		{clash, "DOMAIN-SUFFIX,a.test,ProxyA\nDOMAIN-SUFFIX,b.a.test,DIRECT\n", "[a.test=ProxyA]", ""},
		{clash, "proxy-groups:\n  - name: Ads\n    type: select\n    proxies:\n      - REJECT\n      - DIRECT\n" + rules, blocked, ""},
		{clash, rules + "proxy-groups:\n- {name: Ads, proxies: ['No ads', DIRECT]}\n- {proxies: [REJECT], name: \"No ads\"}\n", blocked, ""},
		{clash, "[Proxy Group]\nAds = select, REJECT, DIRECT\n[Rule]\nDOMAIN-SUFFIX,ads.test,Ads\nDOMAIN-SUFFIX,b.test,REJECT\n", blocked, ""},
		{clash, "proxies:\n- {name: hk, type: ss}\nproxy-groups:\n- {name: Ads, proxies: [hk, REJECT]}\n" + rules, "[@@ads.test][b.test=REJECT]", ""},
		{clash, "proxies:\n- {name: hk}\nproxy-groups:\n- {name: Ads, proxies: [PROXY]}\n- {name: PROXY, proxies: [hk]}\n" + rules, "[@@ads.test][b.test=REJECT]", ""},
		{clash, "proxy-groups: [{name: x, proxies: [DIRECT]}, {name: Ads, proxies: [REJECT]}]\n" + rules, "[@@ads.test][b.test=REJECT]", "does not define"},
		{clash, rules, "[@@ads.test][b.test=REJECT]", `line 2: the file does not define the policy "Ads"`},
		{clash, "proxy-groups:\n- {name: Ads, proxies: *some}\n" + rules, "[b.test=REJECT]", "its own rows do not decide"},
		{clash, "proxy-groups:\n- {name: Ads, proxies: [B]}\n- {name: B, proxies: [Ads]}\n" + rules, "[b.test=REJECT]", "its own rows do not decide"},
		{clash, "rules:\n- RULE-SET,ok,DIRECT\n- RULE-SET,ads,REJECT\nrule-providers:\n  ads: {type: inline, payload: ['+.a.test']}\n  ok:\n    type: inline\n    payload:\n      - DOMAIN,ok.a.test\n",
			"[@@full:ok.a.test][a.test=REJECT]", ""},
		{clash, "rule-providers:\n  idle:\n    payload:\n    - a.test\nrules: ['DOMAIN,b.test,REJECT']\n", "[full:b.test=REJECT]", "skipped 1 rule of a provider"},
		{clash, "[filter]\nHOST,a.test,REJECT\n", "", "has no rules"},
		{Options{Delimiter: " ", WeightColumn: "1", WordColumn: "2-"}, "2 a\nb\n", "[a#2]", "line 2: the row has no column 2"},
		{names, "payload: ['+.a.test']\n", "[a.test]", ""},
		{clash, "payload: [\n  '+.a.test', b.test,\n  \"DOMAIN,c.test\"\n]\n", "[a.test][full:b.test][full:c.test]", ""},
		{clash, "payload: ['+.a.test',\n", "", "error: w: line 1: a [ opens"},

		{Options{Pattern: `(?P<word>\w+) (?P<weight>\d+)`}, "naïve 3\n", "[ve#3]", "starts or ends inside a word"},
		{Options{Format: JSON, WordColumn: "domain_suffix"}, `{"rules":[{"domain_suffix":["a.test","b.test"]}]}`, "[a.test][b.test]", ""},
	}.check(t, "w")
}

func TestExtractRanges(t *testing.T) {
	o := Options{Extract: true, Keys: builder.Addresses}
	readings{
		{o, "192.0.2.10 – 192.0.2.20\n192.0.2.30 to 192.0.2.40\n192.0.2.0 /24\n192.0.2[.]1\n", "[192.0.2.10 - 192.0.2.20][192.0.2.30-192.0.2.40][192.0.2.0/24][192.0.2.1]", ""},
		{o, "first,last\n\"192.0.2.10\",\"192.0.2.20\",AU\n::1 ::9\n", "[192.0.2.10-192.0.2.20][::1-::9]", "were read as ranges"},
		{o, "192.0.2.10 192.0.2.20\n192.0.2.9 192.0.2.1\n", "[192.0.2.10][192.0.2.20][192.0.2.9][192.0.2.1]", "were read as single ones"},
		{o, "deny from 10.0.0.1 to 192.0.2.1\n", "[10.0.0.1][192.0.2.1]", "was read as two addresses"},
		{o, "10.0.0.1 /404\n10.0.0.2 /12/index.html\n", "[10.0.0.1][10.0.0.2]", ""},
		{o, "10.0.0.1\n/* old\n10.0.0.2\n", "[10.0.0.1]", "error: w: line 2: a comment opens"},
	}.check(t, "w")
}

func TestExtractFromOneLongLine(t *testing.T) {
	item := `"10.0.0.0/8","` + strings.Repeat("a,", 1<<19) + ` # ",`
	got, says := read("w.json", "["+strings.Repeat(item, 17)+`"::1"]`+"\n0.0.0.0/0", Options{Extract: true, Keys: builder.Addresses})
	if got != strings.Repeat("[10.0.0.0/8]", 17)+"[::1][0.0.0.0/0]" || !strings.Contains(says, "line 2:") {
		t.Errorf("got %q, and %q", got, says)
	}
}

// TestFirstRowWins compares random Clash lists with a naive Clash. Unless a warning is
// given, the rules must answer as it does.
func TestFirstRowWins(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(3, 4)), 0
	for i := range 400 {
		list, listing := "", []string{"REJECT", "Proxy"}[i%2]
		var order []string
		policies := map[string]string{}
		for _, n := range random.Perm(len(nested))[:1+random.IntN(4)] {
			order, policies[nested[n]] = append(order, nested[n]), []string{listing, "DIRECT"}[random.IntN(2)]
			list += "DOMAIN-SUFFIX," + nested[n] + "," + policies[nested[n]] + "\n"
		}
		rules, warnings := read("w", list, Options{Format: Clash})
		if warnings != "" {
			continue
		}
		compared++
		for _, name := range nested {
			first := slices.IndexFunc(order, func(rule string) bool { return covers(rule, name) })
			if got := lists(strings.ReplaceAll(rules, "="+listing, ""), name); got != (first >= 0 && policies[order[first]] == listing) {
				t.Fatalf("%sgives %s, which for %s says %v", list, rules, name, got)
			}
		}
	}
	if compared < 300 {
		t.Errorf("only %d lists drew no warning", compared)
	}
}

var nested = []string{"t", "a.t", "b.t", "a.a.t", "b.a.t", "a.a.a.t"}

func covers(rule, name string) bool { return strings.HasSuffix("."+name, "."+rule) }

// lists reports whether some rules for the nested names cover one of them.
func lists(rules, name string) bool {
	has := func(prefix string) bool {
		return slices.ContainsFunc(nested, func(rule string) bool { return covers(rule, name) && strings.Contains(rules, "["+prefix+rule+"]") })
	}
	return has("") && !has("@@")
}
