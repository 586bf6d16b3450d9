package domain

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/internal/check/naive"
)

// mapped returns the name that a query with no space around it stands for, or "".
func mapped(query string) string {
	if !IsASCII(query) {
		ascii, ok := AppendASCII(nil, query)
		if query = string(ascii); !ok {
			return ""
		}
	}
	if query = strings.TrimSuffix(query, "."); !IsName(query) {
		return ""
	}
	return strings.ToLower(query)
}

func checkMapping(t *testing.T, query string) {
	t.Helper()
	if got, want := mapped(query), naive.MapName(query); got != want {
		t.Fatalf("%+q is mapped to %q, want %q", query, got, want)
	}
}

func TestEachCharacterIsMappedAsByIDNA(t *testing.T) {
	for char := range rune(unicode.MaxRune) {
		// Ideographs and syllables are all alike, and so is what Unicode has not assigned.
		alike := char > 0x3400 && char < 0xA000 || char > 0xAC00 && char < 0xF900 || char >= 0x20000
		if utf8.ValidRune(char) && (!alike && !testing.Short() || char%97 == 0) {
			checkMapping(t, "é"+string(char)+"a")
			checkMapping(t, "ü."+string(char)+"a")
			if pieces := norm.NFD.String(string(char)); pieces != string(char) {
				for _, mark := range []string{"", "\u0301", "\u0323", "\u0345"} {
					checkMapping(t, "é"+pieces+mark+"a")
					checkMapping(t, "é"+string(char)+mark+"a")
				}
			}
		}
	}
}

func TestRandomNamesAreMappedAsByIDNA(t *testing.T) {
	pieces := strings.Split("a|E|é|.|。|-|_|xn--|ⓧn--|xn--bcher-kva|=|\u0338|\u0301|\u0323|\u0316|\u05B0|\u094D|क|\u093E|\u200D|\u200C|\u00AD|ب|ß|ς|İ|ﬁ|ｶ|ﾞ|\u1112|\u1161|\u11AB|하|❤|\xFF|\uFFFD|/|"+
		strings.Repeat("a", 56)+"|"+strings.Repeat("b.", 120)+"|"+strings.Repeat("\u200B", 2000), "|")
	r := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		name := ""
		for range 1 + r.IntN(6) {
			name += pieces[r.IntN(1+r.IntN(len(pieces)))]
		}
		checkMapping(t, name)
	}
}

func TestGoldenNames(t *testing.T) {
	data, err := os.ReadFile("../../../testdata/queries/names.json")
	var cases map[string]string
	if err != nil || json.Unmarshal(data, &cases) != nil || len(cases) == 0 {
		t.Fatal("cannot read the cases: ", err)
	}
	for query, want := range cases {
		if got := mapped(strings.TrimSpace(query)); got != want {
			t.Errorf("%+q is mapped to %q, want %q", query, got, want)
		}
	}
}

func TestOrdinaryNamesAreMappedWithoutAllocating(t *testing.T) {
	var room [MaxName]byte
	for _, name := range []string{"Bücher.test", "ПРИМЕР.рф", "例子。测试", "ⓙunk.test", "हिन्दी.भारत", "한국.test", "Vie\u0302\u0323t.test", "\u1112\u1161\u11AB.ｶﾞ"} {
		if allocs := testing.AllocsPerRun(5, func() { AppendASCII(room[:0], name) }); allocs != 0 {
			t.Errorf("%s: %v allocations", name, allocs)
		}
	}
}
