package loader_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// dictOf compiles a few words into memory.
func dictOf(words ...string) *loader.Dict {
	dir := must(os.MkdirTemp("", "example"))
	defer func() { check(os.RemoveAll(dir)) }()
	path := filepath.Join(dir, "words.dat")
	b := must(builder.New(context.Background(), path, builder.Options{}))
	for _, word := range words {
		check(b.Add(builder.Entry{Word: word}))
	}
	must(b.Finish())
	return must(loader.OpenBytes(must(os.ReadFile(path))))
}

// Forward maximum matching takes the longest word at each point, or one
// character where no word starts.
func ExampleCursor_segmentation() {
	d := dictOf("北京", "北京大学", "大学", "学生", "地铁", "地铁站")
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
	c, xor := dictOf(words...).Cursor(), 0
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
