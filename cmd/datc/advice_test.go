package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/loader"
)

// TestAdviceCures pastes the flags of each message into a shell, as a user would.
func TestAdviceCures(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	const fields = "--format fields"
	for _, c := range []struct{ name, flags, list, want string }{
		{"w.txt", "", "苹果,\n香蕉,\n梨\n", "[梨][苹果][香蕉]"},
		{"w.txt", "", "苹果，\n香蕉，\n", "[苹果][香蕉]"},
		{"w.txt", fields, "apple;\npear;\n", "[apple][pear]"},
		{"w.txt", "", "apple,pear,plum,fig\n", "[apple][fig][pear][plum]"},
		{"w.csv", "", "apple,pear,plum,fig\n", "[apple][fig][pear][plum]"},
		{"w.txt", "", "apple, pear, ice cream, fig", "[apple][fig][ice cream][pear]"},
		{"w.txt", "", `"a","b,c","d"`, "[a][b,c][d]"},
		{"w.txt", "", "甲、乙、丙\n丁、戊、己\n", "[丁][丙][乙][己][戊][甲]"},
		{"w.txt", "", strings.Repeat("apple|pear|", 9000), "[apple][pear]"},
		{"w.txt", "", "\"apple\",\n\"pear\",\n", "[apple][pear]"},
		{"w.txt", "", "'apple',\n'pear',\n'fig'\n", "[apple][fig][pear]"},
		{"w.txt", "", "cat K AE1 T\ndog D AO1 G\na AH0\n", "[a=AH0][cat=K AE1 T][dog=D AO1 G]"},
		{"w.txt", fields, "cat K AE1 T\ndog D AO1 G\n", "[cat=K AE1 T][dog=D AO1 G]"},
		{"w.txt", "", ";;; A lexicon\n;SEMI  S EH1 M IY0\nCAT  K AE1 T\n", "[;SEMI=S EH1 M IY0][CAT=K AE1 T]"},
		{"w.txt", "", "北京 bei jing\n上海 shang hai\n", "[上海=shang hai][北京=bei jing]"},
		{"w.txt", "", "cat /kæt/\ndog /dɒɡ/\n", "[cat=/kæt/][dog=/dɒɡ/]"},
		{"w.txt", "", "cat=chat\ndog = chien\n", "[cat=chat][dog=chien]"},
		{"w.txt", "", "cat 0.5\ndog 0.25\n", "[cat=0.5][dog=0.25]"},
		{"w.txt", "", "apple\n// a remark\npear\n", "[apple][pear]"},
		{"w.txt", "", "# Tags\n#cat\n#dog\n", "[#cat][#dog]"},
		{"w.txt", "", "# One\n// two\napple,\npear,\n", "[apple][pear]"},
		{"w.yaml", "", "# Rime\n---\nname: x\nimport:\n  - y\n...\n\n你\tni\n好\thao\n", "[你=ni][好=hao]"},
		{"w.md", "", "---\ntitle: Fruit\n---\n- apple\n- ice cream\n", "[apple][ice cream]"},
		{"w.txt", "", "1. apple\n2. ice cream\n", "[apple][ice cream]"},
		{"w.txt", "", "云计算\u30005\u3000n\n北京\u30003\u3000ns\n", "[云计算#5=n][北京#3=ns]"},
		{"w.txt", fields, "北京 ns 20\n苹果 n 7\n", "[北京#20=ns][苹果#7=n]"},
		{"w.txt", "", "北京 ns 20\n苹果 n 7\n", "[北京#20=ns][苹果#7=n]"},
		{"w.txt", fields, "北京\tns\t20\n苹果\tn\t7\n", "[北京#20=ns][苹果#7=n]"},
		{"w.txt", "", "      2 ice cream\n      1 Pie\n", "[Pie#1][ice cream#2]"},
		{"w.txt", fields, "2 ice cream\n1 pie\n", "[ice cream#2][pie#1]"},
		{"w.txt", fields, "1 the 500\n2 of 30\n", "[of#30][the#500]"},
		{"w.txt", "", "word,count\napple,3\npear,4\nTotal,7\n", "[apple=3][pear=4]"},
		{"w.csv", "--weight-column 2", "苹果,3\n梨,4\n合计,7\n", "[梨#4][苹果#3]"},
		{"w.csv", "", "Report\n\nid,term\n1,a\n2,b\n", "[a=1][b=2]"},
		{"w.txt", "", "# ads\n0.0.0.0 a.org\n", "[a.org]"},
		{"w.txt", "", "2\na/S\nb\n", "[a][b]"},
		{"w.txt", "", "[\n  \"a\",\n  \"b\"\n]\n", "[a][b]"},
		{"w.txt", "", "{\"id\":1,\"word\":\"a\"}\n{\"id\":2,\"word\":\"b\"}\n", "[a=1][b=2]"},
		{"w.json", "", `{"version": 1, "words": ["a", "b"]}`, "[a][b]"},
		{"w.json", "", `{"data": [{"id": 1, "term": "a"}, {"id": 2, "term": "b"}]}`, "[a=1][b=2]"},
		{"w.txt", "", "10.0.0.0/8\n2001:db8::/32\n", "[10.0.0.0/8][2001:db8::/32]"},
		{"w.txt", "", "; A list\n10.0.0.0/8 ; one\n11.0.0.0/8 ; two\n", "[10.0.0.0/8][11.0.0.0/8]"},
		{"w.txt", "--keys ip", "1.0.0.0\t1.0.0.255\tAU\n", "[1.0.0.0/24=AU]"},
		{"w.csv", "--keys ip", "first,last,land\n1.0.0.0,1.0.0.255,AU\n::2,::3,ZZ\n", "[1.0.0.0/24=AU][::2/127=ZZ]"},
		{"w.txt", "--keys ip", "1.0.0.0 1.0.0.255 AU\n1.0.1.0 1.0.1.255 CN\n", "[1.0.0.0/24=AU][1.0.1.0/24=CN]"},
		{"w.csv", "--keys ip --word-column from", "land,from,to\nAU,1.0.0.0,1.0.0.255\n", "[1.0.0.0/24=AU]"},
		{"w.txt", "", "1.0.0.0/24\t64500\n1.0.4.0/24\t64501\n", "[1.0.0.0/24=64500][1.0.4.0/24=64501]"},
		{"w.csv", "--keys ip", "network,land\n1.0.0.0/24,AU\n", "[1.0.0.0/24=AU]"},
		{"w.txt", "--keys ip", "1.2.3.4 5\n1.2.3.5 7\n", "[1.2.3.4/32=5][1.2.3.5/32=7]"},
		{"w.txt", "--keys ip", "0.0.0.0 a.test\n", "[a.test]"},
		{"w.txt", "--keys domain", "a.test ads\nb.test spam\n", "[a.test=ads][b.test=spam]"},
		{"w.csv", "--keys domain", "site,kind\na.test,ads\n", "[a.test=ads]"},

		{"w.csv", "--keys ip", "192.0.2.0,255.255.255.0\n", "[192.0.2.0/24]"},
		{"w.txt", "--keys ip", "192.0.2.0,255.255.255.0\n", "[192.0.2.0/24]"},
		{"w.txt", "", "192.0.2.0,255.255.255.0\n198.51.100.0,255.255.255.128\n", "[192.0.2.0/24][198.51.100.0/25]"},
		{"w.txt", "--keys ip", "192.0.2.0 24 lab\n198.51.100.0 25 shop\n", "[192.0.2.0/24=lab][198.51.100.0/25=shop]"},
		{"w.txt", "", "a.test CNAME .\nok.a.test CNAME rpz-passthru.\n", "[full:a.test][@@full:ok.a.test]"},
		{"w.txt", "", "local-zone: \"a.test.\" always_null\n", "[a.test]"},
		{"w.txt", "", "add bad 192.0.2.0/24\n", "[192.0.2.0/24]"},
		{"w.txt", "--keys ip", "create bad hash:net\nadd bad 192.0.2.0/24\nadd bad 198.51.100.7\n", "[192.0.2.0/24][198.51.100.7/32]"},
		{"w.txt", "", "teh->the\nadn->and\n", "[adn=and][teh=the]"}, //nolint:misspell // it is a list of typos
		{"w.txt", "", "anf->and\n", "[anf=and]"},
		{"w.txt", "", "DOMAIN-SUFFIX,a.test\nDOMAIN-SUFFIX,b.test\n", "[a.test][b.test]"},
		{"w.csv", "", "DOMAIN-SUFFIX,a.test\n", "[a.test]"},
		{"w.txt", "", "IP-CIDR,192.0.2.0/24,no-resolve\n", "[192.0.2.0/24]"},
		{"w.txt", "", `{"label":"FRUIT","pattern":"apple"}`, "[apple=FRUIT]"},
		{"w.jsonl", "", `{"label":"FRUIT","pattern":"apple"}`, "[apple=FRUIT]"},
		{"w.txt", "", "{\"kind\":\"FRUIT\",\"x\":\"apple\"}\n{\"kind\":\"FRUIT\",\"x\":\"pear\"}\n", "[apple=FRUIT][pear=FRUIT]"},
		{"w.txt", "", "x|ZZ|ipv4|192.0.2.0|256|20200101|allocated\n", "[192.0.2.0/24=ZZ]"},
		{"w.json", "", `{"v4":["192.0.2.0/24"],"v6":["2001:db8::/32"]}`, "[192.0.2.0/24][2001:db8::/32]"},
		{"w.json", "--keys ip", `{"v4":["192.0.2.0/24"],"v6":["2001:db8::/32"]}`, "[192.0.2.0/24][2001:db8::/32]"},
		{"w.txt", "", "a.test\n# 2024-01-05\nb.test\n", "[a.test][b.test]"},
		{"w.txt", "", "apple\u00a05\npear\u00a07\n", "[apple#5][pear#7]"},
		{"w.txt", fields, "apple\u00a05\u00a0n\npear\u00a07\u00a0n\n", "[apple#5=n][pear#7=n]"},
		{"w.txt", "", "FRUIT\tapple\nFRUIT\tpear\nFRUIT\tfig\n", "[apple=FRUIT][fig=FRUIT][pear=FRUIT]"},
		{"w.csv", "--keys domain", "1,a.test\n2,b.test\n", "[a.test=1][b.test=2]"},
		{"w.txt", "", "apple, 5\npear, 7\n", "[apple=5][pear=7]"},
		{"w.txt", "", "apple/NN\nrun/VB\n", "[apple=NN][run=VB]"},
		{"w.txt", "", "iabbrev thw the\niabbrev anf and\niabbrev fo of\n", "[anf=and][fo=of][thw=the]"},
		{"w.txt", "", "INSERT INTO w VALUES (1, 'apple');\nINSERT INTO w VALUES (20, 'pear');\n", "[apple][pear]"},
		{"w.txt", "--keys domain", "zone \"a.test\" { type master; };\nzone \"b.test\" { type master; };\n", "[a.test][b.test]"},
		{"w.txt", "", "[AutoProxy 0.2.9]\n||a.test\n@@||ok.test\n", "[a.test][@@ok.test]"},
		{"w.txt", "", "full:a.test\ndomain:b.test\n", "[full:a.test][b.test]"},
		{"w.txt", "", "/ip dns static add address=240.0.0.1 name=a.test\n/ip dns static add address=240.0.0.1 name=b.test\n", "[a.test][b.test]"},
		{"w.txt", "--keys domain", "/ip dns static add address=240.0.0.1 name=a.test\n/ip dns static add address=240.0.0.1 name=b.test\n", "[a.test][b.test]"},
		{"w.dat", "", "\"a\",\"x\"\n\"b, c\",\"y\"\n\"d\",\\N\n\"e\",\"z\"\n", "[a=x][b, c=y][d=\\N][e=z]"},
		{"w.txt", "", "we      | subject\nours\n", "[ours][we]"},
		{"w.txt", "", " | Stop words\n|\nwe      | subject\nours\n |us\nme\nmy\n", "[me][my][ours][we]"},
		{"w.txt", "", "# Tags\n# Old ones\napple\n#cat\n", "[#cat][apple]"},
		{"w.txt", "", "<w>apple</w>\n<w>ice cream</w>\n", "[apple][ice cream]"},
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, c.name), []byte(c.list), 0o666); err != nil {
			t.Fatal(err)
		}
		datc := func(flags string) (messages string) {
			cmd := exec.Command("sh", "-c", "datc -q -o out.dat "+c.name+" "+without(c.flags, flags)+" "+flags)
			cmd.Dir = dir
			out, _ := cmd.CombinedOutput() // a failure has its message
			return string(out)
		}
		first, _, _ := strings.Cut(datc(""), "\n")
		_, advice, advised := strings.Cut(first, "; if so, give ")
		if advice, _, _ = strings.Cut(advice, " (to read "); !advised {
			t.Errorf("%.60q drew %q", c.list, first)
		} else if messages := datc(advice); messages != "" {
			t.Errorf("%.60q with %s drew %q", c.list, advice, messages)
		} else if got := entriesOf(t, filepath.Join(dir, "out.dat")); got != c.want {
			t.Errorf("%.60q with %s gave %s, want %s", c.list, advice, got, c.want)
		}
	}
}

// without drops the flags, each with one value, that some advice replaces.
func without(flags, advice string) (kept string) {
	for pair := range slices.Chunk(strings.Fields(flags), 2) {
		if !slices.Contains(strings.Fields(advice), pair[0]) {
			kept += " " + strings.Join(pair, " ")
		}
	}
	return kept
}

func entriesOf(t *testing.T, path string) string {
	t.Helper()
	d, err := loader.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = d.Close() }()
	entries, err := spell(d)
	if err != nil {
		t.Fatal(err)
	}
	return entries
}

// spell writes each entry as [word#weight=value=value].
func spell(d *loader.Dict) (all string, _ error) {
	for e, err := range d.Complete("") {
		if err != nil {
			return "", err
		}
		all += "[" + strings.Trim(fmt.Sprintf("%q", e.Word), `"`)
		if d.Info().HasWeights {
			all += fmt.Sprint("#", e.Weight)
		}
		for value, err := range d.Values(e.ID) {
			if err != nil {
				return "", err
			}
			all += "=" + string(value)
		}
		all += "]"
	}
	return all, nil
}
