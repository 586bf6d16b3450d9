package wordlist

import (
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist/internal/advice"
)

func TestNothingIsOfferedThatDoesHarm(t *testing.T) {
	encode := base64.StdEncoding.EncodeToString
	for _, c := range []struct {
		o        Options
		in, says string
	}{
		{Options{}, "\\bdarn\\w*\nh[e3]ck\n^oh my$\nplain\n", "regular expressions"},
		{Options{}, "(a|b)c\n(d|e)f\n(g|h)i\n", "regular expressions"},
		{names, "(^|\\.)a\\.test$\n(^|\\.)b\\.test$\n", "regular expressions"},
		{Options{}, "name: apple\nkind: fruit\n\nname: leek\nkind: herb\n", "record of several lines"},
		{Options{}, "msgid \"a\"\nmsgstr \"b\"\n\nmsgid \"c\"\nmsgstr \"d\"\n", "record of several lines"},
		{Options{}, encode([]byte("[AutoProxy 0.2.9]\n||a.test\n")) + "\n" + encode([]byte("||b.test\n")), "base64"},
		{Options{}, "['apple', 'pear', 'plum', 'fig']\n", "an array"},
		{Options{}, "const words = [\"apple\",\"pear\",\"plum\",\"fig\"];\n", "an array"},
		{Options{}, "a->b\nc->d\ne->f\ng->h\nplain\n", "same punctuation"},
		{Options{}, "[\n\t'a', 'b', 'c',\n\t'd', 'e', 'f',\n]\n", "same punctuation"},
		{Options{}, "[\n  'a', 'b',\n  'c', 'd'\n]\n", "same punctuation"},
		{Options{}, "[apple, pear, plum, fig]\n", "an array"},
		{names, "x|a.test\nx|b.test\n@@x|ok.test\n", "beside other text"},
		{networks, "add 10.0.0.0/8\nadd 10.1.0.0/16 nomatch\n", "beside other text"},
		{networks, "net 10.0.0.0/8\nnet !10.1.0.0/16\n", "beside other text"},
		{networks, "deny 10.0.0.0/8\ndeny a.test\ndeny 11.0.0.0/8\n", "beside other text"},
		{names, "*.a.test\n*.b.test\n", "only the names below"},
	} {
		_, said := read("w.txt", c.in, c.o)
		if warning, _, _ := strings.Cut(said, "\n"); !strings.Contains(warning, c.says) || strings.Contains(warning, "--") || strings.Contains(said, "--skip-bad-lines") {
			t.Errorf("%q: %s", c.in, said)
		}
	}
}

func TestOffers(t *testing.T) {
	for _, c := range []struct{ name, in, says string }{
		{"w.json", `[{"id":"a-b","match":"a b"}]`, `give --word-column id (to read "a-b"), or --word-column match (to read "a b")`},
		{"w.json", `{"version":1,"fruit":["apple","pear","plum","fig"]}`, "give --word-column fruit"},
		{"w.json", `{"version":1,"rules":[{"domain_suffix":["a.test","b.test"]}]}`, "give --word-column domain_suffix"},
		{"w", "10.0.0.0,10.0.0.9,AU\n10.0.1.0,10.0.1.9,CN\n", "give --keys ip --format csv --end-column 2\n"},
		{"w", `["apple","pear","plum","fig"]`, "give --format json"},
		{"w", "words = [\n  'apple',\n  'pear',\n  'plum',\n  'fig'\n]\n", "give --pattern"},
		{"w", "<?php\nreturn [\n\t'apple',\n\t'pear',\n\t'fig',\n];\n", "give --pattern"},
		{"w", "a\nb\nc\n\tx\n", "--skip-bad-lines"},
	} {
		if _, said := read(c.name, c.in, Options{}); !strings.Contains(said, c.says) || strings.Contains(said, "--skip-bad") != (c.says == "--skip-bad-lines") {
			t.Errorf("%q: %s", c.in, said)
		}
	}
}

var flagPattern = regexp.MustCompile(`--([a-z-]+)(?: ("'"|(?:'[^']*'|\\')+|[^-\s]\S*))?`)

// follow returns the options with the flags of each reading that a message offers.
func follow(o Options, said string) (all []Options) {
	_, offers, offered := strings.Cut(said, "; if so, give ")
	offers, _, _ = strings.Cut(offers, "\n")
	for offer := range strings.SplitSeq(offers, "), or ") {
		next := o
		offer, _, _ = strings.Cut(offer, " (to read ")
		for _, m := range flagPattern.FindAllStringSubmatch(offer, -1) {
			value := strings.NewReplacer(`"'"`, "'", `'\''`, "'", "'", "").Replace(m[2])
			if m[2] == "tab" {
				value = "\t"
			}
			next.apply(advice.Flag{Name: m[1], Value: value})
		}
		if offered {
			all = append(all, next)
		}
	}
	return all
}

// A shape writes a list: its head, a row, a row that differs, an exception and its foot.
// In each, W stands for a word, a name or a network, and N for a number.
type shape struct{ head, row, odd, except, foot string }

var shapes = map[builder.Keys][]shape{
	builder.Words: {
		{row: "W,", odd: "W"}, {row: "W,N", odd: "W"}, {row: `"W","xN"`, odd: `"W",N`}, {row: "W->xN", odd: "W"}, {row: "W=xN", odd: "W"},
		{head: "# Words", row: "W", odd: "#W"}, {head: "// My words", row: "'W',", odd: `"W",`}, {row: "W N", odd: "W"}, {row: "  N W", odd: "W"},
		{row: "W    | a remark", odd: "W"}, {row: "- W", odd: "W"}, {row: "<w>W</w>", odd: "<v>W</v>"}, {head: "word;count", row: "W;N", odd: "W"},
		{head: "<?php\nreturn array(", row: "\t'W',", odd: "\t\"W\",", foot: ");"}, {head: "let all = [", row: `  "W",`, odd: `  "W"`, foot: "];"},
		{row: `{"w":"W"}`, odd: `{"v":"W"}`}, {row: "add('W');", odd: "add('W', N);"},
	},
	builder.Domains: {
		{head: "[AutoProxy 0.2.9]", row: "||W", odd: "||W^", except: "@@||W"}, {row: "|W", odd: "||W", except: "@@|W"},
		{row: "full:W", odd: "domain:W", except: "@@W"}, {row: "N,W", odd: "W", except: "N,@@W"}, {row: "block W", odd: "W", except: "allow W"},
		{row: "host W", odd: "host W # new", except: "host !W"}, {row: "add address=240.0.0.1 name=W", odd: "add regexp=W"},
		{row: "0.0.0.0 W", odd: "W"}, {row: "address=/W/", odd: "local=/W/", except: "server=/W/#"}, {row: "W CNAME .", odd: "W A 0.0.0.0", except: "W CNAME rpz-passthru."},
		{row: "DOMAIN,W,REJECT", odd: "DOMAIN-SUFFIX,W,REJECT", except: "DOMAIN,W,DIRECT"}, {row: `zone "W" { type master; };`, odd: `zone "W" {type master;};`},
	},
	builder.Addresses: {
		{row: "deny W;", odd: "deny  W; # old", except: "allow W;"}, {row: "add set W", odd: "add set W timeout N", except: "add set W nomatch"},
		{row: "N,W", odd: "W"}, {row: "net = W", odd: "W", except: "net = !W"}, {row: "-A INPUT -s W -j DROP", odd: "-A INPUT -d W -j DROP", except: "-A INPUT -s W -j ACCEPT"},
	},
}

// TestAdviceDoesNoHarm makes up lists, and follows each piece of advice that they draw. Every
// key must then be in an entry, and every exception still one, unless a warning is left.
func TestAdviceDoesNoHarm(t *testing.T) {
	random, followed := rand.New(rand.NewPCG(5, 6)), 0
	marks, entryWords := regexp.MustCompile(`\bW\b|N\b`), regexp.MustCompile(`\[[^=\]]*`)
	for round := range 600 {
		keys := builder.Keys(round % 3)
		s := shapes[keys][random.IntN(len(shapes[keys]))]
		list, excepted := s.head+"\n", map[string]bool{}
		odds, exceptions := random.IntN(3), random.IntN(3)
		for i := range 3 + random.IntN(40) {
			key := fmt.Sprintf("%c%c%cq", 'a'+random.IntN(26), 'a'+i/26, 'a'+i%26)
			key = []string{builder.Words: key, builder.Domains: key + ".test", builder.Addresses: fmt.Sprintf("10.%d.0.0/16", i)}[keys]
			row := s.row
			if draw := random.IntN(12); draw < odds {
				row = s.odd
			} else if draw >= 12-exceptions && s.except != "" {
				row = s.except
			}
			excepted[key] = row == s.except
			list += marks.ReplaceAllStringFunc(row, func(mark string) string {
				return strings.NewReplacer("W", key, "N", fmt.Sprint(100+random.IntN(900))).Replace(mark)
			}) + "\n"
		}
		list += s.foot
		o := Options{Keys: []builder.Keys{builder.Words, keys}[random.IntN(2)]}
		_, said := read("w.txt", list, o)
		for _, o := range follow(o, said) {
			followed++
			got, left := read("w.txt", list, o)
			words := entryWords.FindAllString(got, -1)
			for key, excepts := range excepted {
				i := slices.IndexFunc(words, func(word string) bool { return strings.Contains(word, key) })
				if lost, inverted := i < 0 && !excepts, i >= 0 && excepts != strings.HasPrefix(words[i], "[@@"); strings.Contains(left, "error") ||
					(lost || inverted) && (left == "" || o.Pattern != "") {
					t.Fatalf("%s\ndrew %s\nwhich for %s gave %s\n%s", list, said, key, got, left)
				}
			}
		}
	}
	if followed < 300 {
		t.Errorf("only %d pieces of advice were followed", followed)
	}
}
