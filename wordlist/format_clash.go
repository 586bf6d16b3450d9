package wordlist

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// clash reads the rules of Clash and of Surge: a rule set, as YAML or as text, or the
// rules of a whole configuration.
type clash struct {
	*policies
	// plusDot says that the list writes +.name for a name and all below it, as Clash
	// does. Then .name is only those below, whereas to Surge it is the name too.
	plusDot bool

	section string // the outermost key, or Surge's [heading], in lower case
	indent  int    // of the section's members, or -1 before the first
	name    string // of the provider at hand
	listing bool   // the lines are items of a list of rules
	bracket int64  // the line on which a list's [ is open, or 0

	// A configuration's parts come in any order, so they wait for its end.
	rules     []clashRule
	providers map[string][]clashRule
	members   []string          // the text of each proxy and group of proxies
	leadsTo   map[string]string // by name, a group's first member or a built-in policy; empty if unknown
	guessed   string            // the first policy that the file does not define
	guessedAt int64
}

type clashRule struct {
	text      string
	inYAML    bool
	line, row int64
}

var hasClashRows = mostRows(",+", `^\s*(-\s+)?['"]?((DOMAIN|HOST)(-[A-Z]+)?,|IP6?-CIDR6?,|\+\.\w)`)

func isClash(first []rows.Row) bool {
	title := cell.Trim(first[0].Text)
	return title == "payload:" || strings.HasPrefix(title, "payload: [") || hasClashRows(first)
}

func readClash(l *list) error {
	c := &clash{policies: newPolicies(l, firstWins), listing: true, providers: map[string][]clashRule{}, leadsTo: map[string]string{}}
	c.plusDot = rows.Share(l.in.First(), func(text string) bool { return strings.HasPrefix(cell.Trim(text), "+.") }) > 0
	return c.read(c.row, c.end)
}

var isSurgeHeading = cell.Matcher(`^\[[\w -]+\]$`)

// row follows the sections of the file, and passes on the rules that it finds.
func (c *clash) row(text string) error {
	line, _, _ := strings.Cut(cell.Trim(text), " //")
	item, isItem := strings.CutPrefix(line, "- ")
	key, value, isKey := strings.Cut(line+" ", ": ")
	isKey = isKey && !isItem && !strings.ContainsAny(key, ",:")
	indent := len(text) - len(strings.TrimLeft(text, " \t"))
	switch holdsRules := key == "payload" || key == "rules"; {
	case line == "" || line == "---" || line[0] == ';' || strings.HasPrefix(line, "//"):
		return nil
	case c.bracket != 0:
		return c.flow(line)
	case line[0] == '[' && isSurgeHeading(line):
		c.section = strings.ToLower(line)
		c.listing = c.section == "[rule]"
		return nil
	case isKey && (indent == 0 || holdsRules && c.section != "rule-providers"):
		c.section, c.indent, c.listing = key, -1, holdsRules
	case c.section == "rule-providers" && isKey:
		if c.indent < 0 || indent <= c.indent {
			c.indent, c.name = indent, unquote(key)
		}
		_, value, c.listing = strings.Cut(line, "payload:")
	case !c.listing:
		c.member(line, indent, isItem)
		return nil
	case !isKey && line[0] != '[':
		return c.item(item, isItem)
	case !isKey:
		value = line
	}
	if value = cell.Trim(value); !c.listing || value == "" {
		return nil
	} else if value[0] != '[' {
		return c.out.Pass(c.undecidable(), text)
	}
	c.bracket = c.out.Line
	return c.flow(value[1:])
}

func unquote(text string) string { return strings.Trim(text, " \t'\"") }

// flow reads a line of a list in brackets.
func (c *clash) flow(line string) error {
	for rest := cell.Trim(line); rest != "" && c.bracket != 0; {
		token, after, closed := cell.CutToken(rest, `"'`, ",]")
		switch rest = after; {
		case !closed:
			return c.out.Errorf("a quote opens in this row and does not close on its line; close it")
		case token == "]":
			c.bracket = 0
		case token != ",":
			if err := c.out.Reject(c.item(token, true)); err != nil {
				return err
			}
		}
	}
	return nil
}

// item reads a rule of a rule set at once, and keeps one of a configuration for its end.
func (c *clash) item(text string, inYAML bool) error {
	r := clashRule{unquote(text), inYAML, c.out.Line, c.out.Row}
	switch c.section {
	case "rule-providers":
		c.providers[c.name] = append(c.providers[c.name], r)
	case "rules", "[rule]":
		c.rules = append(c.rules, r)
	default:
		return c.rule(r, nil)
	}
	return nil
}

// member notes a line that defines a proxy or a group of them.
func (c *clash) member(line string, indent int, isItem bool) {
	name, definition, _ := strings.Cut(line, "=")
	kind, options, _ := strings.Cut(definition, ",")
	first, _, _ := strings.Cut(options, ",")
	switch c.section {
	case "[proxy]":
		c.leadsTo[unquote(name)] = builtIn(cell.Trim(kind))
	case "[proxy group]":
		c.leadsTo[unquote(name)] = unquote(first)
		if strings.Contains(first, "=") { // an option, such as where to fetch the proxies
			c.leadsTo[unquote(name)] = someProxy
		}
	case "proxies", "proxy-groups":
		if isItem && (c.indent < 0 || indent <= c.indent) {
			c.indent, c.members = indent, append(c.members, "")
		}
		if n := len(c.members); n > 0 && len(c.members[n-1]) < memberBytes {
			c.members[n-1] += line + "\n"
		}
	}
}

// memberBytes is how much of a group is kept, which may name thousands of proxies.
const memberBytes = 16 << 10

// someProxy is the policy of any proxy. Its comma keeps it apart from the names of groups.
const someProxy = "proxy,"

// builtIn returns the policy that a type of proxy amounts to.
func builtIn(kind string) string {
	if kind = strings.ToUpper(kind); kind == "DIRECT" || strings.HasPrefix(kind, "REJECT") {
		return kind
	}
	return someProxy
}

// end reads a configuration's rules.
func (c *clash) end() error {
	if c.bracket != 0 {
		c.out.Line = c.bracket
		return c.out.Errorf("a [ opens in this row and never closes; add its ]")
	}
	setting := regexp.MustCompile(`(?:^|[\s{,"])(name|type|proxies)"?:\s*(?:[\[-]\s*)?("[^"]*"|'[^']*'|[^,\]}\n]*)`)
	for _, text := range c.members {
		has := map[string]string{}
		for _, m := range setting.FindAllStringSubmatch(text, -1) {
			has[m[1]] = cmp.Or(has[m[1]], unquote(m[2]))
		}
		if first := has["proxies"]; strings.HasPrefix(first, "*") || first == "" && strings.Contains(text, "<<:") {
			c.leadsTo[has["name"]] = "" // YAML's aliases are not followed
		} else {
			c.leadsTo[has["name"]] = cmp.Or(first, builtIn(has["type"]))
		}
	}
	for _, r := range c.rules {
		c.out.Line, c.out.Row = r.line, r.row
		if err := c.out.Reject(c.rule(r, nil)); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.providers)) {
		for _, r := range c.providers[name] {
			c.out.Line = r.line
			_ = c.out.Pass(report.Reason{Noun: "rule", Clause: "of a provider that no plain RULE-SET rule uses"}, r.text)
		}
	}
	if !c.listing && c.counts == [len(c.counts)]int64{} && c.out.Passed == nil {
		c.out.Warnf(c.out.Line, "the file ends, and has no rules under payload:, rules: or [Rule]")
	} else if c.guessed != "" && c.counts[blocks] > 0 {
		c.out.Warnf(c.guessedAt, "the file does not define the policy %s, so it was taken for a proxy, which allows; if it blocks, write REJECT in its place", cell.Quote(c.guessed))
	}
	return nil
}

// rule holds a rule. One of a provider takes the options of the rule that uses it.
func (c *clash) rule(r clashRule, given []string) error {
	fields := strings.Split(r.text, ",")
	for i := range fields {
		fields[i] = cell.Trim(fields[i])
	}
	if len(fields) == 1 {
		return c.bare(r, given)
	}
	switch subject, options := fields[1], slices.Concat(given, fields[2:]); strings.ToUpper(fields[0]) {
	case "DOMAIN", "HOST":
		return c.add(r.text, builder.Domains, domain.Exact.Prefix()+subject, options)
	case "DOMAIN-SUFFIX", "HOST-SUFFIX":
		return c.add(r.text, builder.Domains, subject, options)
	case "IP-CIDR", "IP-CIDR6", "IP6-CIDR":
		return c.add(r.text, builder.Addresses, subject, options)
	case "RULE-SET":
		provided, inline := c.providers[subject]
		if !inline || given != nil || slices.Contains(options, "src") {
			break
		}
		c.providers[subject] = nil // its first use decides its names
		for _, r := range provided {
			if err := c.out.Reject(c.rule(r, options)); err != nil {
				return err
			}
		}
		return nil
	}
	return c.out.Pass(c.undecidable(), r.text)
}

// verdictOf follows a policy through the groups, each of which starts on its first member.
func (c *clash) verdictOf(policy string) (_ verdict, decided bool) {
	for range len(c.leadsTo) + 1 { // or the groups form a ring
		next, defined := c.leadsTo[policy]
		switch upper := strings.ToUpper(policy); {
		case defined && next != policy:
			policy = next
		case upper == "" || upper == "PASS": // the second leaves the decision to later rules
			return 0, false
		case upper == "DIRECT":
			return allows, true
		case strings.HasPrefix(upper, "REJECT"):
			return blocks, true
		default:
			if policy != someProxy && upper != "PROXY" && c.guessed == "" {
				c.guessed, c.guessedAt = policy, c.out.Line
			}
			return forwards, true
		}
	}
	return 0, false
}

// bare reads a row of a set of names or of networks, which has no type.
func (c *clash) bare(r clashRule, options []string) error {
	text, rule := r.text, r.text
	if _, _, err := route.ParseRule(rule); err == nil {
		return c.add(text, builder.Addresses, rule, options)
	}
	switch {
	case strings.Contains(rule, "*"): // it stands for exactly one label
		return c.out.Pass(c.undecidable(), text)
	case strings.HasPrefix(rule, "+."):
		rule = rule[len("+."):]
	case !strings.HasPrefix(rule, "."):
		rule = domain.Exact.Prefix() + rule
	case r.inYAML || c.plusDot:
		rule = "*" + rule
	}
	return c.add(text, builder.Domains, rule, options)
}

// add holds a rule if it is of the kind that is being read. Its policy is its value.
func (c *clash) add(text string, keys builder.Keys, rule string, options []string) (err error) {
	switch {
	case keys != c.Keys && keys == builder.Domains:
		return c.out.Pass(report.Reason{Noun: "rule", Clause: "for names, which --keys domain reads"}, text)
	case keys != c.Keys:
		return c.out.Pass(report.Reason{Noun: "rule", Clause: "for networks, which --keys ip reads"}, text)
	case slices.Contains(options, "src"):
		return c.out.Pass(c.undecidable(), text)
	}
	v, policy := blocks, ""
	if len(options) > 0 && !slices.Contains([]string{"", "no-resolve", "extended-matching", "pre-matching", "force-remote-dns"}, options[0]) {
		var decided bool
		if v, decided = c.verdictOf(options[0]); !decided {
			return c.out.Pass(report.Reason{Noun: "rule", Clause: "whose policy is PASS, or a group that its own rows do not decide"}, text)
		}
		policy = options[0]
	}
	if keys == builder.Domains {
		return c.holdName(rule, v, policy)
	}
	if rule, err = c.out.CheckRule(rule); err != nil {
		return err
	}
	return c.hold(meaning{scope: scope{name: rule}, verdict: v}, policy)
}

func (c *clash) undecidable() report.Reason {
	if c.Keys == builder.Addresses {
		return report.Reason{Noun: "rule", Clause: "that an address alone cannot decide"}
	}
	return undecidable
}
