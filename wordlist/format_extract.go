package wordlist

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// extractor finds the networks, ranges and addresses in a file of any syntax. It knows
// only how comments and quotes are commonly written.
type extractor struct {
	*list
	commentEnd     string // what closes the block comment that is open
	commentAt      int64  // the line that opened it
	line           int64  // at hand, which comes in pieces if it is long
	quoted, remark bool   // the last piece ended inside a quote, or a comment
	pairs          bool   // the list's rows are ranges, each as two addresses
	// These are the first lines with an address that say to allow, and to block.
	allowing, blocking int64
}

func readAddresses(l *list) error {
	x := &extractor{list: l}
	l.in.Cut, l.in.Remarks = nil, "#"
	first := slices.DeleteFunc(l.in.First(), func(r rows.Row) bool { return addressAt(strings.TrimLeft(r.Text, padding)) == 0 })
	x.pairs = rows.Share(first, func(text string) bool { return pairIn(text) != "" }) == 1
	if err := l.in.Each(x.row); err != nil {
		return err
	} else if x.commentEnd != "" {
		l.out.Line = x.commentAt
		return l.out.Errorf("a comment opens in this row and never closes; add its %s, or read the rows with a --pattern", x.commentEnd)
	}
	if x.allowing != 0 && x.blocking != 0 {
		l.out.Warnf(x.allowing, "this row seems to allow and line %d to block, but --extract lists the addresses of both; to choose rows, give a --pattern instead", x.blocking)
	}
	if l.out.Taken == 0 && l.out.Passed == nil && l.out.Line > 0 {
		l.out.Warnf(l.out.Line, "the file ends, and --extract has found no address outside its comments")
	}
	return nil
}

// plainly respells what JSON escapes and what a word processor sets.
var plainly = strings.NewReplacer(`\/`, "/", "–", "-", "—", "-", "−", "-", "\u00a0", " ")

func (x *extractor) row(text string) error {
	text = domainrule.Refang(plainly.Replace(x.withoutComments(text)))
	if pair := pairIn(text); pair != "" && x.pairs {
		x.out.Warnf(x.out.Line, "rows of two addresses were read as ranges, such as %s; in place of --extract, --end-column 2 confirms that, and --split takes single addresses", cell.Quote(pair))
		text = pair
	} else if pair != "" {
		x.out.Warnf(x.out.Line, "two addresses in a row were read as single ones; if they are a range, write it as %s", cell.Quote(pair))
	}
	before := x.out.Taken
	for i := 0; i < len(text); {
		rule, size := ruleAt(text[i:])
		if after, ok := strings.CutPrefix(text[i+size:], " to "); ok && size == len(rule) && addressAt(after) > 0 {
			// A firewall's "from A to B" names a source and a destination.
			last := after[:addressAt(after)]
			if allows, blocks := cell.Verdicts(text[max(0, i-longestRule):i]); !allows && !blocks && !strings.HasSuffix(text[:i], "from ") && isRule(rule+"-"+last) {
				rule, size = rule+"-"+last, size+len(" to ")+len(last)
			} else {
				x.out.Warnf(x.out.Line, "%s was read as two addresses; if it is a range, write it with a hyphen", cell.Quote(rule+" to "+last))
			}
		}
		if rule != "" {
			if err := x.found(rule); err != nil {
				return err
			}
		}
		i += size
	}
	if x.out.Taken > before && (x.allowing == 0 || x.blocking == 0) {
		switch allows, blocks := cell.Verdicts(text); {
		case allows && !blocks && x.allowing == 0:
			x.allowing = x.out.Line
		case blocks && !allows && x.blocking == 0:
			x.blocking = x.out.Line
		}
	}
	return nil
}

// padding stands around the cells of a table.
const padding = " \t\",;|"

// pairIn returns the range of a row that starts with two addresses in rising order, and
// has no others. A comma at its end makes them items of an array.
func pairIn(text string) string {
	text = strings.TrimLeft(text, padding)
	first := text[:addressAt(text)]
	rest := strings.TrimLeft(text[len(first):], padding)
	last, size := rest[:addressAt(rest)], 0
	if _, isMask := masked(first, last); first == "" || last == "" || isMask || strings.HasSuffix(cell.Trim(text), ",") {
		return ""
	}
	if rule, _ := ruleAt(rest); rule != last || !isRule(first+"-"+last) {
		return ""
	}
	for rest = rest[len(last):]; rest != ""; rest = rest[size:] {
		var rule string
		if rule, size = ruleAt(rest); rule != "" {
			return ""
		}
	}
	return first + "-" + last
}

func isRule(text string) bool {
	_, _, err := route.ParseRule(text)
	return err == nil
}

func (x *extractor) found(rule string) error {
	if !isRule(rule) {
		return x.out.Pass(report.Reason{Noun: "item", Clause: "that only looked like an address or a network"}, rule)
	}
	if strings.HasSuffix(rule, "/0") {
		x.out.Warnf(x.out.Line, "%s covers every address; if it is not meant to be listed, give a --pattern instead of --extract", cell.Quote(rule))
	}
	return x.out.Add(rule, "", "")
}

// withoutComments returns what a line holds outside comments, and outside the quoted
// text of a firewall's comment option.
func (x *extractor) withoutComments(text string) string {
	var kept strings.Builder
	if x.line != x.out.Line {
		x.line, x.quoted, x.remark = x.out.Line, false, false
	}
	for i := 0; i < len(text) && !x.remark; i++ {
		rest := text[i:]
		if x.commentEnd != "" {
			end := strings.Index(rest, x.commentEnd)
			if end < 0 {
				break
			}
			i, x.commentEnd = i+end+len(x.commentEnd)-1, ""
			kept.WriteByte(' ')
			continue
		}
		apart := i == 0 || strings.IndexByte(" \t,;", text[i-1]) >= 0
		switch c := rest[0]; {
		case c == '\\' && len(rest) > 1 && rest[1] != '/': // an escape, such as \n, is no part of what follows it
			i++
			kept.WriteByte(' ')
			continue
		case c == '"' && !x.quoted && strings.HasSuffix(strings.TrimRight(text[:i], " ="), "comment") && strings.Contains(rest[1:], `"`):
			x.commentEnd = `"`
			continue
		case c == '"':
			x.quoted = !x.quoted
		case x.quoted:
		case c == '#', apart && strings.HasPrefix(rest, "//"), (c == '!' || c == ';') && endsRow(kept.String(), c):
			x.remark = true
			continue
		case apart && strings.HasPrefix(rest, "/*"):
			x.commentEnd, x.commentAt = "*/", x.out.Line
		case strings.HasPrefix(rest, "<!--"):
			x.commentEnd, x.commentAt = "-->", x.out.Line
		}
		if x.commentEnd == "" {
			kept.WriteByte(rest[0])
		}
	}
	return kept.String()
}

const longestRule = 100

// endsRow reports whether a mark that elsewhere ends a statement or negates one starts a
// comment: at the start of a line, or for a semicolon, after a lone rule and a space.
func endsRow(before string, mark byte) bool {
	if len(before) > longestRule {
		return false
	}
	lone := cell.Trim(before)
	return lone == "" || mark == ';' && isRule(lone) && !strings.HasSuffix(before, lone)
}

// ruleAt returns what looks like a rule at the start of text, if anything does, and how
// many bytes to go on by.
func ruleAt(text string) (rule string, size int) {
	n := addressAt(text)
	if n == 0 {
		return "", max(1, nonAddressAt(text))
	}
	address, rest := text[:n], text[n:]
	if after, ok := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "/"); ok {
		after = strings.TrimLeft(after, " ")
		length := max(addressAt(after), span(after, digits))
		rule, size = address+"/"+after[:length], len(text)-len(after)+length
		// Set apart, the slash may start a path instead, as in a server's log.
		if length > 0 && span(after[length:], letters) == 0 && (size == len(rule) || isRule(rule) && span(after[length:], "/.") == 0) {
			return rule, size
		}
	}
	if after, ok := strings.CutPrefix(strings.TrimLeft(rest, " "), "-"); ok {
		after = strings.TrimLeft(after, " ")
		length := addressAt(after)
		if length == 0 && rest[0] == '-' {
			length = span(after, digits) // as in 192.0.2.1-9, which is refused rather than narrowed
		}
		if size = len(text) - len(after) + length; length > 0 {
			return text[:size], size
		}
	}
	after := strings.TrimLeft(strings.TrimPrefix(strings.TrimPrefix(strings.TrimLeft(rest, " \t,"), "net"), "mask"), " \t")
	if length := addressAt(after); length > 0 {
		if network, ok := masked(address, after[:length]); ok {
			return network, len(text) - len(after) + length
		}
	}
	if address == "::" { // alone, it is more often punctuation
		return "", n
	}
	return address, n
}

// masked returns the network that an IPv4 address makes with the netmask, or the Cisco
// wildcard mask, that follows it.
func masked(address, mask string) (network string, ok bool) {
	m, err := netip.ParseAddr(mask)
	if err != nil || !m.Is4() {
		return "", false
	}
	if b := m.As4(); b[0] == 0 && address != mask {
		m = netip.AddrFrom4([4]byte{^b[0], ^b[1], ^b[2], ^b[3]})
	}
	if address == mask && m.IsUnspecified() {
		return address + "/0", true
	}
	network = address + "/" + m.String()
	return network, isRule(network) && m.As4()[0] == 255
}

const (
	digits  = "0123456789"
	letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
	hexes   = digits + "abcdefABCDEF"
)

// span returns how many bytes at the start of text are among chars.
func span(text, chars string) int {
	n := 0
	for n < len(text) && strings.IndexByte(chars, text[n]) >= 0 {
		n++
	}
	return n
}

// addressAt returns the length of the IPv6 address or the four dotted numbers that text
// starts with, or 0. A longer name or version does not start with one.
func addressAt(text string) int {
	const longest = 64
	text = text[:min(len(text), longest)]
	address := strings.TrimRight(text[:span(text, digits+".*")], ".")
	if strings.Count(address, ".") != 3 || span(address, digits) == 0 {
		address = strings.TrimRight(text[:span(text, hexes+":.")], ".")
		if !strings.HasSuffix(address, "::") {
			address = strings.TrimSuffix(address, ":")
		}
		if strings.Count(address, ":") < 2 {
			return 0
		} else if _, err := netip.ParseAddr(address); err != nil {
			return 0
		}
	}
	if span(strings.TrimPrefix(text[len(address):], "."), letters) > 0 {
		return 0
	}
	return len(address)
}

// nonAddressAt returns the length of the word, number or run of hexadecimal groups that
// text starts with, no part of which is an address either.
func nonAddressAt(text string) int {
	if text[0] == '.' || text[0] == ':' {
		return 1
	}
	if groups := text[:span(text, hexes+":")]; strings.Count(groups, ":") >= 2 {
		return strings.LastIndexByte(groups, ':') // an IPv4 address may follow
	}
	return span(text, letters+digits+".")
}
