package wordlist

import (
	"strings"
	"testing"
)

func TestJSONEntries(t *testing.T) {
	for _, c := range []struct {
		in   string
		o    Options
		want string
	}{
		{"", Options{}, ""},
		{" [ ] ", Options{}, ""},
		{`["a", " b", "c\n\u00e9\ud83d\ude00", "", null, 404, "]\"",]`, Options{}, "[a][ b][c\né😀][404][]\"]"},
		{`{"a": "x", "b": 1.50, "c": null, "d": ["x", "y"], "e": {"k": [1, 2]}, "f": true}`, Options{}, `[a=x][b=1.50][c][d=x=y][e={"k":[1,2]}][f=true]`},
		{`{"a": 120.0, "b": "7"}`, Options{WeightColumn: "2"}, "[a#120][b#7]"},
		{`{"0": "a", "1": "b"}`, Options{WordColumn: "2"}, "[a=0][b=1]"},
		{`{"a": {"n": 3, "pos": "x"}}`, Options{WeightColumn: "n"}, "[a=x#3]"},
		{`[{"w": "a", "n": 3, "v": ["x", "y"]}, {"v": "z", "w": "b"}]`, Options{WordColumn: "w", WeightColumn: "n"}, "[a=x=y#3][b=z]"},
		{`{"w": "a", "x": "1,2", "y": 3}` + "\n" + `{"w": "b"}`, Options{WordColumn: "w"}, `[a="1,2",3][b]`},
		{`{"w": "a", "x": 1, "y": 2}`, Options{WordColumn: "w", ValueColumn: "y"}, "[a=2]"},
		{`{"a": "x"}` + "\n" + `{"b": "y"}`, Options{}, "[a=x][b=y]"},
		{"\"a\"\n\"b\"\n404", Options{}, "[a][b][404]"},
		{`[["word", "n"], ["a", -1], ["b", 2]]`, Options{Header: true, WeightColumn: "2"}, "[a#-1][b#2]"},
		{"[\"a\", 1]\n[\"b\", 2]", Options{WordColumn: "1"}, "[a=1][b=2]"},
		{`["a", "", "b"]`, Options{RowNumbers: true}, "[a=0][b=2]"},
		{`{"version": 2, "words": ["a", "b"]}`, Options{WordColumn: "words", RowNumbers: true}, "[a=0][b=1]"},
		{`{"vocab": {"a": 7, "b": 8}, "merges": ["a b"]}`, Options{WordColumn: "vocab", WeightColumn: "2"}, "[a#7][b#8]"},
		{`{"at": "1", "old": [{"w": "a", "v": "x"}], "tags": ["t"], "new": [{"w": "b"}]}`, Options{WordColumn: "w"}, "[a=x][b]"},
		{`{"w": "a", "see": [{"w": "b"}]}`, Options{WordColumn: "w"}, `[a={"w":"b"}]`},
		{"title\n[\n// a \"remark\n\"a\"]", Options{SkipLines: 1, Comments: []string{"//"}}, "[a]"},
	} {
		for _, name := range []string{"w.json", "w.jsonl.gz"} {
			if got, messages := read(name, c.in, c.o); got != c.want || messages != "" {
				t.Errorf("%s: got %q, want %q\n%s", c.in, got, c.want, messages)
			}
		}
	}
}

func TestJSONMessages(t *testing.T) {
	for _, c := range []struct {
		in         string
		o          Options
		start, end string
	}{
		{"[\"a\",\n\"b\"", Options{SkipBadLines: true}, "error: w.json: line 2:", "cut short"},
		{"[\"a\",\n\"b", Options{}, "error: w.json: line 2:", "cut short"},
		{"[\"a\"\n\"b\"]", Options{}, "error: w.json: line 2:", "a comma"},
		{"[\"a\",,]", Options{}, "error: w.json: line 1:", "a value"},
		{"apple\npear", Options{}, "error: w.json: line 1:", "--format lines"},
		{"[\n\n\"\\ud800\"]", Options{}, "error: w.json: line 3:", "surrogate"},
		{"[\"naïve\",\n\"caf\xe9\"]", Options{}, "error: w.json: line 2:", "mend this row"},
		{`[true]`, Options{}, "error: w.json: line 1:", "no string"},
		{`[{"id": "1", "term": "a"}]`, Options{}, "error: w.json: line 1:", "--word-column term"},
		{"{\"w\": \"a\", \"n\": 1}\n{\"w\": \"b\", \"n\": 2}", Options{}, "error: w.json: line 2:", "--word-column w"},
		{`[{"w": "a"}]`, Options{WordColumn: "term"}, "error: w.json: line 1:", `no member "term"`},
		{`[{"w": "a"}]`, Options{WordColumn: "w", WeightColumn: "n"}, "error: w.json:", "--weight-column"},
		{`{"a": 1.5}`, Options{WeightColumn: "2"}, "error: w.json: line 1:", "whole number"},
		{`["a"]`, Options{Delimiter: ","}, "error: w.json:", "no delimiter"},
		{`{"v": 1, "rows": [` + strings.Repeat(`{"id": "7", "term": "a, \"b]"}, `, 9000) + `{}]}`, Options{}, "warning: w.json: line 1:", "give --word-column term"},
		{"{\"fruit\": [\n" + strings.Repeat("\"apple\",\n", 20000) + "\"fig\"]}", Options{}, "warning: w.json: line 1:", "give --word-column fruit"},
		{`{"words": ["a", "b"]}`, Options{}, "warning: w.json: line 1:", "--word-column words"},
		{`{"version": "1", "fruit": ["a", "b", "c", "d", "e", "f", "g", "h"]}`, Options{}, "warning: w.json: line 1:", "--word-column fruit"},
		{"{\"words\": [\n\"a\",\ntrue]}", Options{WordColumn: "words"}, "error: w.json: line 3:", "no string"},
		{"{\"w\": [[\"a\"]]}\n{\"w\": [\"b\"]}", Options{WordColumn: "w"}, "error: w.json: line 1:", "no string"},
		{`{"four": [{"ip": "a"}], "six": [{"ip6": "b"}]}`, Options{WordColumn: "ip"}, "warning: w.json: line 1:", `"six" have no member "ip"`},
		{"[\"a\", 1]\n[\"b\", 2]", Options{}, "warning: w.json: line 2:", "--word-column 1"},
		{"\"a\"\n{oops}\n\"b\"", Options{WordColumn: "w", SkipBadLines: true}, "warning: w.json: skipped 1", "line 2"},
	} {
		if _, got := read("w.json", c.in, c.o); !strings.HasPrefix(got, c.start) || !strings.Contains(got, c.end) {
			t.Errorf("%s: got %q, want %q ... %q", c.in, got, c.start, c.end)
		}
	}
}
