package wordlist

import (
	"encoding/binary"
	"math"
	"net/netip"
	"strconv"
	"strings"
)

// rirRow reads registry|country|type|start|size|date|status, a row of the registries'
// delegation statistics. The size of IPv4 is a count, and that of IPv6 a prefix length.
func (p *parser) rirRow(text string) error {
	cells := strings.SplitN(trimBlanks(text), "|", 8)
	for i := range cells {
		cells[i] = trimBlanks(cells[i])
	}
	switch {
	case len(cells) == 1 && cells[0] == "":
		return nil
	case len(cells) >= 6 && (cells[5] == "summary" || isDigits(strings.ReplaceAll(cells[0], ".", ""))):
		return nil // a line of totals, or the first, which starts with the format's version
	case len(cells) < 7:
		return badRowf("%s is no row such as registry|country|ipv4|start|count|date|status; check --format", quote(text))
	}
	country, start, size := cells[1], cells[3], cells[4]
	switch cells[2] {
	case "ipv6":
		return p.emit(start+"/"+size, country, "")
	case "ipv4":
		first, addrErr := netip.ParseAddr(start)
		n, err := strconv.ParseUint(size, 10, 33)
		if addrErr != nil || err != nil || !first.Is4() || n == 0 {
			return badRowf("%s and %s are no IPv4 address and count; mend the row", quote(start), quote(size))
		}
		last := first.As4()
		if n += uint64(binary.BigEndian.Uint32(last[:])) - 1; n > math.MaxUint32 {
			return badRowf("%s addresses from %s run past the last one; mend the row", size, start)
		}
		binary.BigEndian.PutUint32(last[:], uint32(n))
		return p.emit(start+"-"+netip.AddrFrom4(last).String(), country, "")
	}
	return p.pass(reason{"row", "for other things than addresses, such as AS numbers"}, text)
}
