package cell

import (
	"slices"
	"strings"
)

// headings are names of columns in lower case, from the least likely to head the words.
var headings = [][]string{
	strings.Fields(`source target from to id no code rank index value values weight count freq frequency score tag pos label type category class
		meaning definition description translation replacement reading note notes comment wert anzahl valeur valor 词频 词性 频率 权重 释义 読み 品詞 頻度 意味`),
	strings.Fields("key name entry text pattern domain host url"),
	strings.Fields(`word words term terms keyword keywords phrase phrases lemma headword token surface
		wort begriff mot palabra parola słowo слово 词 词语 词条 单词 关键词 敏感词 詞 詞語 単語 表層形 見出し語 단어`),
}

// Likelihood ranks a name by how likely it heads the words. It is 0 for no known heading.
func Likelihood(name string) int {
	name = strings.ToLower(name)
	return 1 + slices.IndexFunc(headings, func(names []string) bool { return slices.Contains(names, name) })
}

// IsHeading reports whether columns often have this name.
func IsHeading(name string) bool { return Likelihood(name) > 0 }

// IsWordHeading reports whether a column of this name plainly holds the words.
func IsWordHeading(name string) bool { return Likelihood(name) == len(headings) }
