package wordlist

import (
	"encoding/binary"
	"math"
	"net/netip"
	"strconv"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/entries"
	"github.com/datdict/datdict/wordlist/internal/report"
)

var isRIR = mostRows("|", `^\s*\w+\|[\w*]*\|(asn|ipv4|ipv6)\|`)

// delegations reads the statistics of the regional Internet registries.
type delegations struct{ out *entries.Writer }

func readRIR(l *list) error { return l.in.Each(delegations{l.out}.row) }

// row reads registry|country|type|start|size|date|status, a row of the registries'
// delegation statistics. The size of IPv4 is a count, and that of IPv6 a prefix length.
func (d delegations) row(text string) error {
	cells := strings.SplitN(cell.Trim(text), "|", 8)
	for i := range cells {
		cells[i] = cell.Trim(cells[i])
	}
	switch {
	case len(cells) == 1 && cells[0] == "":
		return nil
	case len(cells) >= 6 && (cells[5] == "summary" || cell.IsDigits(strings.ReplaceAll(cells[0], ".", ""))):
		return nil // a line of totals, or the first, which starts with the format's version
	case len(cells) < 7:
		return report.Badf("%s is no row such as registry|country|ipv4|start|count|date|status; check --format", cell.Quote(text))
	}
	country, start, size := cells[1], cells[3], cells[4]
	switch cells[2] {
	case "ipv6":
		return d.out.Add(start+"/"+size, country, "")
	case "ipv4":
		first, addrErr := netip.ParseAddr(start)
		n, err := strconv.ParseUint(size, 10, 33)
		if addrErr != nil || err != nil || !first.Is4() || n == 0 {
			return report.Badf("%s and %s are no IPv4 address and count; mend the row", cell.Quote(start), cell.Quote(size))
		}
		last := first.As4()
		if n += uint64(binary.BigEndian.Uint32(last[:])) - 1; n > math.MaxUint32 {
			return report.Badf("%s addresses from %s run past the last one; mend the row", size, start)
		}
		binary.BigEndian.PutUint32(last[:], uint32(n))
		return d.out.Add(start+"-"+netip.AddrFrom4(last).String(), country, "")
	}
	return d.out.Pass(report.Reason{Noun: "row", Clause: "for other things than addresses, such as AS numbers"}, text)
}
