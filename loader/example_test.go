package loader_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// The examples use nothing outside this file, so that each can be copied and run.

const pronouns = `he 90
her 60 pronoun determiner
hers 10
his 70
she 50
地铁 23135851162`

// build compiles rows of a word, a weight and values, and returns the file. A
// program would run datc once instead.
func build(rows string) []byte {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "words.dat")
	b, err := builder.New(context.Background(), path, builder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for row := range strings.Lines(rows) {
		fields := strings.Fields(row)
		e := builder.Entry{Word: fields[0], Values: fields[min(2, len(fields)):]}
		_, _ = fmt.Sscan(row, new(string), &e.Weight) // a row may have none
		err = errors.Join(err, b.Add(e))
	}
	_, finishErr := b.Finish()
	data, readErr := os.ReadFile(path)
	if err := errors.Join(err, finishErr, readErr); err != nil {
		log.Fatal(err)
	}
	return data
}

// open stands for loader.Open("words.dat").
func open(rows string) *loader.Dict {
	d, err := loader.OpenBytes(build(rows))
	if err != nil {
		log.Fatal(err)
	}
	return d
}

func Example() {
	d := open(pronouns)
	defer func() { _ = d.Close() }()

	text := "ushers"
	for m, err := range d.ScanString(text, loader.ScanOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(m.Start, m.End, m.ID, text[m.Start:m.End])
	}
	// Output:
	// 1 4 4 she
	// 2 4 0 he
	// 2 5 1 her
	// 2 6 2 hers
}

func ExampleOpenBytes() {
	data := build(pronouns) // or a variable under a go:embed directive
	d, err := loader.OpenBytes(data)
	fmt.Println(d.Len(), err)
	// Output: 6 <nil>
}

func ExampleOptions() {
	careful := loader.Options{Verify: true, MaxSize: 64 << 20}
	data := build(pronouns)
	data[len(data)-9] ^= 1
	_, err := careful.OpenBytes(data)
	fmt.Println(errors.Is(err, loader.ErrCorrupt))
	// Output: true
}

func ExampleDict_Verify() {
	fmt.Println(open(pronouns).Verify())
	// Output: <nil>
}

func ExampleDict_Info() {
	info := open(pronouns).Info()
	fmt.Println(info.Major, info.Words, info.HasWeights)
	// Output: 1 6 true
}

func ExampleDict_Lookup() {
	fmt.Println(open(pronouns).Lookup("hers"))
	fmt.Println(open(pronouns).LookupBytes([]byte("him")))
	// Output:
	// 2 true <nil>
	// -1 false <nil>
}

func ExampleDict_LookupBatch() {
	fmt.Println(open(pronouns).LookupBatch(nil, []string{"she", "it", "he"}))
	// Output: [4 -1 0] <nil>
}

func ExampleDict_Entry() {
	fmt.Println(open(pronouns).Entry(5))
	// Output: {5 地铁 23135851162} <nil>
}

func ExampleDict_AppendWord() {
	line, err := open(pronouns).AppendWord([]byte("ID 3 is "), 3)
	fmt.Println(string(line), err)
	// Output: ID 3 is his <nil>
}

func ExampleDict_Values() {
	for value, err := range open(pronouns).Values(1) {
		fmt.Println(string(value), err)
	}
	// Output:
	// pronoun <nil>
	// determiner <nil>
}

func ExampleDict_Prefixes() {
	text := "hero"
	for m, err := range open(pronouns).Prefixes(text) {
		fmt.Println(text[:m.End], err)
	}
	// Output:
	// he <nil>
	// her <nil>
}

func ExampleDict_Complete() {
	for e, err := range open(pronouns).Complete("her") {
		fmt.Println(e.Word, err)
	}
	// Output:
	// her <nil>
	// hers <nil>
}

func ExampleDict_Top() {
	left := 2
	for e, err := range open(pronouns).Top("h") {
		fmt.Println(e.Word, e.Weight, err)
		if left--; left == 0 {
			break
		}
	}
	// Output:
	// he 90 <nil>
	// his 70 <nil>
}

func ExampleDict_Fuzzy() {
	for n, err := range open(pronouns).Fuzzy("hes", 1) {
		fmt.Println(n.Distance, n.Word, err)
	}
	// Output:
	// 1 he <nil>
	// 1 his <nil>
	// 1 her <nil>
	// 1 hers <nil>
}

func ExampleDict_Scan() {
	text := []byte("hers, not the ushers'; 坐地铁")
	for m, err := range open(pronouns).Scan(text, loader.ScanOptions{Mode: loader.Longest, Words: true}) {
		fmt.Println(m.Start, string(text[m.Start:m.End]), err)
	}
	// Output:
	// 0 hers <nil>
	// 26 地铁 <nil>
}

func ExampleDict_ScanReader() {
	text := strings.NewReader("a log\nof his\n")
	for m, err := range open(pronouns).ScanReader(text, loader.ScanOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("line %d, byte %d: %s\n", m.Line(), m.Start, m.Text())
	}
	// Output: line 2, byte 9: his
}

func ExampleDict_Count() {
	fmt.Println(open(pronouns).Count(strings.NewReader("she and he"), loader.ScanOptions{}))
	// Output: [{0 2} {4 1}] <nil>
}

func ExampleDict_Grep() {
	for line, err := range open(pronouns).Grep(strings.NewReader("this\nis his\n"), loader.GrepOptions{Words: true}) {
		fmt.Println(line.Number, string(line.Text), err)
	}
	// Output: 2 is his <nil>
}

func ExampleDict_Replace() {
	mask := func(dst []byte, _ int, text []byte) []byte {
		return append(dst, bytes.Repeat([]byte("*"), len(bytes.Runes(text)))...)
	}
	fmt.Println(open(pronouns).Replace(os.Stdout, strings.NewReader("she took the 地铁\n"), loader.ReplaceOptions{Words: true, With: mask}))
	// Output:
	// *** took the **
	// 2 <nil>
}

func ExampleDict_States() {
	for s, err := range open(pronouns).States() {
		if err != nil {
			log.Fatal(err)
		}
		if s.ID == 5 {
			fmt.Printf("entered by %c, fails to slot %d\n", s.Char, s.Fail)
		}
	}
	// Output: entered by 铁, fails to slot 1
}

// Forward maximum matching takes the longest word at each point, or one
// character where no word starts.
func ExampleCursor_segmentation() {
	d := open("北京\n北京大学\n大学\n学生\n地铁\n地铁站")
	for text := "北京大学的学生坐地铁"; text != ""; {
		_, end := utf8.DecodeRuneInString(text)
		c := d.Cursor()
		for at, char := range text {
			if !c.Step(char) {
				break
			}
			if _, isWord := c.ID(); isWord {
				end = at + utf8.RuneLen(char)
			}
		}
		if c.Err() != nil {
			log.Fatal(c.Err())
		}
		fmt.Printf("[%s]", text[:end])
		text = text[end:]
	}
	// Output: [北京大学][的][学生][坐][地铁]
}

// Numbers stored as bit strings of one length form a binary trie. Taking the
// opposite bit wherever there is one leads to the greatest XOR.
func ExampleCursor_maximumXOR() {
	var words []string
	for _, n := range []int{3, 10, 5, 25, 2, 8} {
		words = append(words, fmt.Sprintf("%08b", n))
	}
	const number = 5
	c, xor := open(strings.Join(words, "\n")).Cursor(), 0
	for i := 7; i >= 0; i-- {
		if bit := rune(number >> i & 1); c.Step('1' - bit) {
			xor |= 1 << i
		} else if !c.Step('0' + bit) {
			log.Fatal(c.Err())
		}
	}
	fmt.Println(number, "^", number^xor, "=", xor)
	// Output: 5 ^ 25 = 28
}

// A server answers each request from the newest sound file. One that began before
// a reload finishes on the old file.
func ExampleReloader() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "words.dat")
	if err := os.WriteFile(path, build("colour 0 color"), 0o600); err != nil {
		log.Fatal(err)
	}

	words, err := loader.NewReloader(path, loader.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = words.Close() }()
	go words.Watch(context.Background(), time.Minute, func(err error) { log.Println("reloaded:", err) })

	err = words.Use(func(d *loader.Dict) error {
		_, err := d.Replace(os.Stdout, strings.NewReader("a bright colour\n"), loader.ReplaceOptions{})
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: a bright color
}

func ExampleDict_ScanBatchString() {
	d, err := loader.OpenBytes(build(pronouns))
	if err != nil {
		log.Fatal(err)
	}
	messages := []string{"his", "nothing", "to her"}
	matches, ends, err := d.ScanBatchString(nil, nil, messages, loader.ScanOptions{})
	if err != nil {
		log.Fatal(err)
	}
	first := 0
	for i, end := range ends {
		for _, m := range matches[first:end] {
			fmt.Println(i, messages[i][m.Start:m.End])
		}
		first = end
	}
	// Output:
	// 0 his
	// 2 he
	// 2 her
}
