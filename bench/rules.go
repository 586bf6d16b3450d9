package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/gaissmai/bart"
	"github.com/maxmind/mmdbwriter"
	"github.com/maxmind/mmdbwriter/mmdbtype"

	"github.com/datdict/datdict/loader"
)

const ruleQueries = 1 << 20

// compileRules runs datc, and returns the file's path and its rules in ID order.
func compileRules(name string, args ...string) (path string, d *loader.Dict, rules []loader.Entry) {
	path = filepath.Join(scratch, name+".dat")
	output("datc", append([]string{"--quiet", "-o", path}, args...)...)
	d = must(loader.Options{Verify: true}.Open(path))
	for e, err := range d.Complete("") {
		rules = append(rules, must(e, err))
	}
	return path, d, rules
}

// inside returns a random address of a network.
func inside(random *rand.Rand, network netip.Prefix) netip.Addr {
	addr := network.Addr().AsSlice()
	for bit := network.Bits(); bit < 8*len(addr); bit++ {
		addr[bit/8] |= byte(random.IntN(2)) << (7 - bit%8)
	}
	result, _ := netip.AddrFromSlice(addr)
	return result
}

func anyFour(random *rand.Rand) netip.Addr {
	return netip.AddrFrom4([4]byte(binary.BigEndian.AppendUint32(nil, random.Uint32())))
}

func mustNotAllocate(c contender) contender {
	if allocs := testing.AllocsPerRun(1, func() { c.run() }); allocs > 0 {
		check(fmt.Errorf("%s allocated %v times", c.name, allocs))
	}
	return c
}

func benchAddresses() {
	path, d, rules := compileRules("routes", "--keys", "ip", filepath.Join(*corpora, "raw-pyasn.gz"))
	peer, families := new(bart.Table[int]), map[bool][]netip.Prefix{}
	tree := must(mmdbwriter.New(mmdbwriter.Options{DatabaseType: "ASN", IncludeReservedNetworks: true, DisableIPv4Aliasing: true}))
	for _, e := range rules {
		network := netip.MustParsePrefix(e.Word)
		peer.Insert(network, e.ID)
		families[network.Addr().Is4()] = append(families[network.Addr().Is4()], network)
		for value, err := range d.Values(e.ID) {
			asn := must(strconv.ParseUint(string(must(value, err)), 10, 32))
			check(tree.Insert(&net.IPNet{IP: network.Addr().AsSlice(), Mask: net.CIDRMask(network.Bits(), network.Addr().BitLen())}, mmdbtype.Uint32(asn)))
		}
	}

	table("LookupAddr on pyasn's routes: ns", "Addresses", "datdict", "bart", "bart / datdict")
	random := rand.New(rand.NewPCG(3, 3))
	covered := func(four bool) func() netip.Addr {
		return func() netip.Addr { return inside(random, families[four][random.IntN(len(families[four]))]) }
	}
	for _, c := range []struct {
		name string
		draw func() netip.Addr
	}{{"random IPv4", func() netip.Addr { return anyFour(random) }}, {"covered IPv4", covered(true)}, {"covered IPv6", covered(false)}} {
		addrs := make([]netip.Addr, ruleQueries)
		for i := range addrs {
			addrs[i] = c.draw()
		}
		theirs := func() (sum uint64) {
			for i, addr := range addrs {
				if id, ok := peer.Lookup(addr); ok {
					sum += uint64(id+1) * uint64(i+1)
				}
			}
			return sum
		}
		want := theirs()
		t := race(*rounds, mustNotAllocate(contender{"LookupAddr", want, func() (sum uint64) {
			for i, addr := range addrs {
				id, _, err := d.LookupAddr(addr)
				check(err)
				sum += uint64(id+1) * uint64(i+1)
			}
			return sum
		}}), contender{"bart", want, theirs})
		row("%s | %.1f | %.1f | %.2f", c.name, t[0]*1e9/ruleQueries, t[1]*1e9/ruleQueries, t[1]/t[0])
	}

	var mmdb bytes.Buffer
	must(tree.WriteTo(&mmdb))
	compact, _, _ := compileRules("routes-compact", "--compact", path)
	table("pyasn's routes with their ASNs: MB", "datdict", "--compact", "mmdbwriter")
	row("%.2f | %.2f | %.2f", megabytes(path), megabytes(compact), float64(mmdb.Len())/1e6)

	// A blocklist is far shorter than a routing table.
	var listed []string
	for i := 0; i < len(families[true]); i += 30 {
		listed = append(listed, families[true][i].String())
	}
	list := filepath.Join(scratch, "networks.txt")
	writeLines(list, listed, "")
	path, _, _ = compileRules("networks", "--keys", "ip", list)
	log := writeLog("access.log", func(i int) string {
		return fmt.Sprintf(`%s - - [%02d/Mar/2024:%02d:%02d:%02d +0000] "GET /items/%d/index.html HTTP/1.1" 200 %d "-" "Mozilla/5.0 (X11; Linux x86_64; rv:%d.0) Gecko/20100101 Firefox/%[8]d.0"`,
			anyFour(random), 1+i%28, i%24, i%60, i%59, random.IntN(1e6), random.IntN(1e5), 100+random.IntN(30))
	})
	ours := []string{"grep", "--jobs", "1", path, log}
	want := output("datq", ours...)
	t := race(min(*rounds, 3), process(want, "datq", ours...), process(want, "grepcidr", "-f", list, log))
	table("A web server's log of 200 MB, whole process, one thread: MB/s", "Networks", "datq grep", "grepcidr", "Ratio")
	row("%d | %.0f | %.0f | %.2f", len(listed), megabytes(log)/t[0], megabytes(log)/t[1], t[1]/t[0])
}

// writeLog writes 200 MB of lines, and returns their path.
func writeLog(name string, line func(i int) string) string {
	var text []byte
	for i := 0; len(text) < 200e6; i++ {
		text = append(append(text, line(i)...), '\n')
	}
	path := filepath.Join(scratch, name)
	check(os.WriteFile(path, text, 0o600))
	return path
}

// namer makes up names from English words.
type namer struct {
	*rand.Rand
	labels []string
}

func newNamer() namer {
	n := namer{Rand: rand.New(rand.NewPCG(4, 4))}
	for _, word := range (workload{name: "en"}).words() {
		if strings.Trim(word, "abcdefghijklmnopqrstuvwxyz") == "" {
			n.labels = append(n.labels, strings.ToLower(word))
		}
	}
	return n
}

func (n namer) pick(from ...string) string { return from[n.IntN(len(from))] }

// below returns a name, or one up to two labels below it.
func (n namer) below(name string) string {
	return n.pick("", "", "www.", "cdn.", "api.eu.", n.pick(n.labels...)+".") + name
}

func (n namer) name() string {
	return n.pick(n.labels...) + n.pick("", "", "", "24", "-online", "shop", "hub") + n.pick(".com", ".com", ".com", ".net", ".org", ".de", ".ru", ".co.uk", ".xyz", ".com.br")
}

// coveringRule probes a map once a label, from the most specific name on. It gives -1 for none.
func coveringRule(ids map[string]int32, name string) int {
	for more := true; more; _, name, more = strings.Cut(name, ".") {
		if id, ok := ids[name]; ok {
			return int(id)
		}
	}
	return -1
}

func benchNames() {
	n, easy, made := newNamer(), filepath.Join(scratch, "easylist.txt"), filepath.Join(scratch, "names.txt")
	var names []string // a map cannot hold EasyList's few exceptions, or rules with another reach
	_, _, rules := compileRules("easylist", "--format", "adblock", filepath.Join(*corpora, "raw-easylist.txt"))
	for _, e := range rules {
		if !strings.ContainsAny(e.Word, "@:*") {
			names = append(names, e.Word)
		}
	}
	writeLines(easy, names, "")
	distinct, many := map[string]bool{}, []string(nil)
	for len(many) < 2_000_000 {
		if name := n.pick("", "", "", "ads.", "track.") + n.name(); !distinct[name] {
			distinct[name], many = true, append(many, name)
		}
	}
	writeLines(made, many, "")

	table("Names: ns a lookup, and sizes", "List", "Covered", "Go map", "Not covered", "Go map", "Bytes a name", "--compact, MB", "marisa, MB", "--compact, covered")
	for _, list := range [][2]string{{"EasyList", easy}, {"2 million", made}} {
		path, d, rules := compileRules("names", "--keys", "domain", list[1])
		compactPath, compact, _ := compileRules("names-compact", "--compact", path)
		ids := map[string]int32{}
		for _, e := range rules {
			ids[e.Word] = int32(e.ID)
		}
		var covered, free []string
		for len(free) < ruleQueries {
			if name := n.below(n.name()); coveringRule(ids, name) < 0 {
				free, covered = append(free, name), append(covered, strings.Clone(n.below(rules[n.IntN(len(rules))].Word)))
			}
		}
		probing := func(queries []string) contender {
			run := func() (sum uint64) {
				for i, name := range queries {
					sum += uint64(coveringRule(ids, name)+1) * uint64(i+1)
				}
				return sum
			}
			return contender{"the map", run(), run}
		}
		hit, miss := probing(covered), probing(free)
		t := race(*rounds, mustNotAllocate(lookingUp(d, covered, hit.want)), hit, mustNotAllocate(lookingUp(d, free, miss.want)), miss, lookingUp(compact, covered, hit.want))
		peerFile := filepath.Join(scratch, list[0]+".marisa")
		race(1, process(0, "marisa-build", "-o", peerFile, list[1]))
		ns := 1e9 / float64(ruleQueries)
		row("%s | %.0f | %.0f | %.0f | %.0f | %.1f | %.2f | %.2f | %.0f", list[0], t[0]*ns, t[1]*ns, t[2]*ns, t[3]*ns,
			megabytes(path)*1e6/float64(len(rules)), megabytes(compactPath), megabytes(peerFile), t[4]*ns)
	}

	// dnsmasq's log, in which one query in ten is covered.
	path, _, _ := compileRules("easylist", "--keys", "domain", easy)
	ids, want, name, blocked := map[string]int32{}, 0, "", false
	for _, name := range names {
		ids[name] = 0
	}
	log := writeLog("dns.log", func(i int) string {
		if i%3 == 0 {
			if name = n.below(n.name()); n.IntN(10) == 0 {
				name = n.below(n.pick(names...))
			}
			blocked = coveringRule(ids, name) >= 0
		}
		if blocked {
			want++
		}
		return fmt.Sprintf("Mar %2d %02d:%02d:%02d dnsmasq[812]: ", 1+i%28, i%24, i%60, i%59) + []string{
			fmt.Sprintf("query[A] %s from 192.168.1.%d", name, n.IntN(250)), "forwarded " + name + " to 192.0.2.53", fmt.Sprintf("reply %s is 198.51.100.%d", name, n.IntN(250)),
		}[i%3]
	})
	sparse := workloadNamed("sparse")
	t := race(min(*rounds, 3), sparse.yardstick(), contender{"datq", uint64(want), func() uint64 {
		var lines lineCounter
		cmd := command("datq", "grep", "--jobs", "1", path, log)
		cmd.Stdout = &lines
		check(cmd.Run())
		return uint64(lines)
	}})
	stick, ours := megabytes(sparse.textPath())/t[0], megabytes(log)/t[1]
	table("A resolver's log of 200 MB against EasyList, whole process, one thread: MB/s", "datq grep", "The yardstick on sparse", "Ratio")
	row("%.0f | %.0f | %.2f", ours, stick, ours/stick)
}

type lineCounter int

func (c *lineCounter) Write(text []byte) (int, error) {
	*c += lineCounter(bytes.Count(text, []byte("\n")))
	return len(text), nil
}
