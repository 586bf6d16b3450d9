package wordlist

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// zone reads a response policy zone, which is a DNS zone file. A record's owner, less the
// zone's own name, is the name that it triggers on, and its data is the action.
type zone struct {
	*policies
	// These are whole names in lower case. While the file has not told the zone's name,
	// they lack it.
	origin, apex, owner string
	hasOrigin, hasSOA   bool

	// These are of the current record, which parentheses may spread over lines.
	fields    []string
	first     string // its first line
	line, row int64
	depth     int
}

var isZone = mostRows(" \t", `^\s*[^\s,]*\s+(\d+\w?\s+|IN\s+)*(CNAME\s+\S*\.|A\s+[\d.]{7,}|SOA\s.*|NS\s+\S+\.)\s*(;.*)?$|^\$(TTL|ORIGIN)\s|^\s+\d+\w?[\s)]*(;|$)`)

func readZone(l *list) error {
	z := &zone{policies: newPolicies(l, narrowestWins)}
	return z.read(z.scan, func() error {
		if z.depth == 0 {
			return nil
		}
		z.out.Line = z.line
		return z.out.Errorf("a parenthesis opens in this record and never closes; add its )")
	})
}

// Types of record. Those of the zone's own upkeep are no policy.
var (
	upkeepTypes = strings.Fields("soa ns dnskey ds rrsig nsec nsec3 nsec3param zonemd")
	policyTypes = strings.Fields("cname a aaaa txt mx ptr srv https svcb caa dname")
)

// scan adds a line's tokens, as RFC 1035 has them, to the record, and reads that once it is whole.
func (z *zone) scan(text string) error {
	const mostFields = 8 // an action is among the first, and a key or a signature may be long
	if z.depth == 0 {
		z.fields, z.first, z.line, z.row = z.fields[:0], text, z.out.Line, z.out.Row
	}
	for rest := cell.Trim(text); rest != "" && rest[0] != ';'; {
		token, after, closed := cell.CutToken(rest, `"`, "();")
		switch rest = after; {
		case !closed:
			return report.Badf("a quote opens in %s and does not close on its line; close it", cell.Quote(text))
		case token == "(":
			z.depth++
		case token == ")" && z.depth == 0:
			return report.Badf("%s closes a parenthesis that is not open; remove it", cell.Quote(text))
		case token == ")":
			z.depth--
		case len(z.fields) < mostFields:
			z.fields = append(z.fields, strings.ToLower(token))
		}
	}
	if z.depth > 0 {
		return nil
	}
	z.out.Line, z.out.Row = z.line, z.row
	return z.record(z.first, z.fields)
}

func (z *zone) record(text string, fields []string) error {
	switch {
	case len(fields) == 0 || fields[0] == "$ttl":
		return nil
	case fields[0] == "$origin" && len(fields) == 2:
		if z.origin, z.hasOrigin = z.whole(fields[1]), true; z.apex == "" && strings.HasSuffix(fields[1], ".") {
			z.apex = z.origin
		}
		return nil
	case fields[0][0] == '$':
		return z.out.Pass(undecidable, text)
	case text[0] != ' ' && text[0] != '\t' || !isTTLOrClass(fields[0]) && !isRecordType(fields[0]):
		absolute := strings.HasSuffix(fields[0], ".")
		z.owner, fields = z.whole(fields[0]), fields[1:]
		if z.hasSOA && z.apex == "" && absolute {
			z.out.Warnf(z.out.Line, "the zone does not give its own name, so all of %s was read as the name; if it ends in the zone's, add an $ORIGIN line", cell.Quote(z.owner))
		}
	}
	for len(fields) > 0 && isTTLOrClass(fields[0]) {
		fields = fields[1:]
	}
	switch {
	case len(fields) == 0 || !isRecordType(fields[0]) || fields[0] == "cname" && len(fields) != 2:
		return report.Badf("%s is no record such as \"name CNAME .\"; check --format", cell.Quote(text))
	case fields[0] == "soa":
		z.apex, z.hasSOA = z.owner, true
		if !z.hasOrigin {
			z.origin = z.apex
		}
	case !slices.Contains(upkeepTypes, fields[0]):
		return z.policy(text, fields)
	}
	return nil
}

// policy holds a record, given its type and data.
func (z *zone) policy(text string, fields []string) error {
	name, inside := strings.CutSuffix(z.owner, "."+z.apex)
	if z.apex == "" {
		name, inside = z.owner, true
	}
	action := ""
	if fields[0] == "cname" {
		action = strings.TrimSuffix(fields[1], ".")
	}
	// A last label such as rpz-ip makes the trigger an address or a name server.
	if last := name[strings.LastIndexByte(name, '.')+1:]; !inside || name == "" || name == "*" || strings.HasPrefix(last, "rpz-") || action == "rpz-tcp-only" {
		return z.out.Pass(undecidable, text)
	}
	v := blocks
	if action == "rpz-passthru" || action == name { // the second is the older way to say it
		v = allows
	}
	if !strings.HasPrefix(name, domain.Below.Prefix()) {
		name = domain.Exact.Prefix() + name
	}
	return z.holdName(name, v, "")
}

// whole completes a name with the origin, unless it ends in a dot.
func (z *zone) whole(name string) string {
	switch {
	case name == "@":
		return z.origin
	case strings.HasSuffix(name, ".") || z.origin == "":
		return strings.TrimSuffix(name, ".")
	}
	return name + "." + z.origin
}

func isRecordType(field string) bool {
	return slices.Contains(policyTypes, field) || slices.Contains(upkeepTypes, field)
}

func isTTLOrClass(field string) bool {
	return field == "in" || cell.IsDigits(field[:1]) && strings.Trim(field, "0123456789smhdw") == ""
}
