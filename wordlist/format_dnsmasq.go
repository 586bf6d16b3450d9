package wordlist

import (
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

var isDnsmasq = mostRows("=", `^\s*(address|server|local)\s*=\s*/`)

// dnsmasq reads the options of dnsmasq that name domains.
type dnsmasq struct{ *policies }

func readDnsmasq(l *list) error {
	d := dnsmasq{newPolicies(l, narrowestWins)}
	return d.read(d.row, nil)
}

// row reads address=/name/…/target and its like. A server of # sends a name back to
// the usual ones, which is how these lists make an exception.
func (d dnsmasq) row(text string) error {
	if text = cell.Trim(text); text == "" {
		return nil
	}
	option, names, _ := strings.Cut(text, "=")
	names, ok := strings.CutPrefix(cell.Trim(names), "/")
	option = cell.Trim(option)
	ok = ok && (option == "address" || option == "server" || option == "local")
	last := strings.LastIndexByte(names, '/')
	switch {
	case !ok && strings.Trim(option, "abcdefghijklmnopqrstuvwxyz0123456789- ") == "":
		return d.out.Pass(undecidable, text) // another option
	case !ok || last < 0:
		return report.Badf("%s is no dnsmasq option such as address=/name/; check --format", cell.Quote(text))
	}
	v := forwards
	switch target := names[last+1:]; {
	case option == "address" || target == "" || target == "0.0.0.0" || target == "::": // no server answers at those
		v = blocks
	case target == "#":
		v = allows
	}
	for name := range strings.SplitSeq(names[:last], "/") {
		var err error
		if name == "" || name == "#" || strings.Contains(strings.TrimPrefix(name, "*."), "*") {
			err = d.out.Pass(undecidable, text)
		} else {
			err = d.holdName(name, v, "")
		}
		if err != nil {
			return err
		}
	}
	return nil
}
