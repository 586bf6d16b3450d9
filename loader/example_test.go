package loader_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/datdict/datdict/loader"
)

// examplePath holds he, her, hers, his, she and 地铁, with values and weights.
const examplePath = "../testdata/golden/v1/payload.dat"

// exampleDict opens the dictionary that the examples share.
var exampleDict = sync.OnceValue(func() *loader.Dict { return must(loader.Open(examplePath)) })

func Example() {
	d, err := loader.Open(examplePath)
	if err != nil {
		log.Fatal(err)
	}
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
	data := must(os.ReadFile(examplePath)) // or a variable under a go:embed directive
	d, err := loader.OpenBytes(data)
	fmt.Println(d.Len(), err)
	// Output: 6 <nil>
}

func ExampleOptions() {
	careful := loader.Options{Verify: true, MaxSize: 64 << 20}
	data := must(os.ReadFile(examplePath))
	data[len(data)-9] ^= 1
	_, err := careful.OpenBytes(data)
	fmt.Println(errors.Is(err, loader.ErrCorrupt))
	// Output: true
}

func ExampleDict_Verify() {
	fmt.Println(exampleDict().Verify())
	// Output: <nil>
}

func ExampleDict_Info() {
	info := exampleDict().Info()
	fmt.Println(info.Major, info.Words, info.HasWeights)
	// Output: 1 6 true
}

func ExampleDict_Lookup() {
	fmt.Println(exampleDict().Lookup("hers"))
	fmt.Println(exampleDict().LookupBytes([]byte("him")))
	// Output:
	// 2 true <nil>
	// -1 false <nil>
}

func ExampleDict_LookupBatch() {
	fmt.Println(exampleDict().LookupBatch(nil, []string{"she", "it", "he"}))
	// Output: [4 -1 0] <nil>
}

func ExampleDict_Entry() {
	fmt.Println(exampleDict().Entry(5))
	// Output: {5 地铁 23135851162} <nil>
}

func ExampleDict_AppendWord() {
	line, err := exampleDict().AppendWord([]byte("ID 3 is "), 3)
	fmt.Println(string(line), err)
	// Output: ID 3 is his <nil>
}

func ExampleDict_Values() {
	for value, err := range exampleDict().Values(1) {
		fmt.Println(string(value), err)
	}
	// Output:
	// pronoun <nil>
	// determiner <nil>
}

func ExampleDict_Prefixes() {
	text := "hero"
	for m, err := range exampleDict().Prefixes(text) {
		fmt.Println(text[:m.End], err)
	}
	// Output:
	// he <nil>
	// her <nil>
}

func ExampleDict_Complete() {
	for e, err := range exampleDict().Complete("her") {
		fmt.Println(e.Word, err)
	}
	// Output:
	// her <nil>
	// hers <nil>
}

func ExampleDict_Top() {
	left := 2
	for e, err := range exampleDict().Top("h") {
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
	for n, err := range exampleDict().Fuzzy("hes", 1) {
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
	for m, err := range exampleDict().Scan(text, loader.ScanOptions{Mode: loader.Longest, Words: true}) {
		fmt.Println(m.Start, string(text[m.Start:m.End]), err)
	}
	// Output:
	// 0 hers <nil>
	// 26 地铁 <nil>
}

func ExampleDict_ScanReader() {
	text := strings.NewReader("a log\nof his\n")
	for m, err := range exampleDict().ScanReader(text, loader.ScanOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("line %d, byte %d: %s\n", m.Line(), m.Start, m.Text())
	}
	// Output: line 2, byte 9: his
}

func ExampleDict_Count() {
	fmt.Println(exampleDict().Count(strings.NewReader("she and he"), loader.ScanOptions{}))
	// Output: [{0 2} {4 1}] <nil>
}

func ExampleDict_Grep() {
	for line, err := range exampleDict().Grep(strings.NewReader("this\nis his\n"), loader.GrepOptions{Words: true}) {
		fmt.Println(line.Number, string(line.Text), err)
	}
	// Output: 2 is his <nil>
}

func ExampleDict_Replace() {
	mask := func(dst []byte, _ int, text []byte) []byte {
		return append(dst, bytes.Repeat([]byte("*"), len(bytes.Runes(text)))...)
	}
	fmt.Println(exampleDict().Replace(os.Stdout, strings.NewReader("she took the 地铁\n"), loader.ReplaceOptions{Words: true, With: mask}))
	// Output:
	// *** took the **
	// 2 <nil>
}

func ExampleDict_States() {
	for s, err := range exampleDict().States() {
		if err != nil {
			log.Fatal(err)
		}
		if s.ID == 5 {
			fmt.Printf("entered by %c, fails to slot %d\n", s.Char, s.Fail)
		}
	}
	// Output: entered by 铁, fails to slot 1
}

// A server swaps in a new dictionary and closes the old one at once. A query
// that Close overtakes says so, and is asked again.
func Example_reload() {
	var current atomic.Pointer[loader.Dict]
	reload := func() {
		fresh, err := loader.Options{Verify: true}.Open(examplePath)
		if err != nil {
			log.Print(err) // keep serving the old one
		} else if old := current.Swap(fresh); old != nil {
			_ = old.Close()
		}
	}
	blocked := func(word string) (bool, error) {
		for {
			if _, ok, err := current.Load().Lookup(word); !errors.Is(err, loader.ErrClosed) {
				return ok, err
			}
		}
	}

	reload()
	var answers atomic.Int64
	var clients sync.WaitGroup
	for range 4 {
		clients.Go(func() {
			for range 10_000 {
				if ok, err := blocked("hers"); ok && err == nil {
					answers.Add(1)
				}
			}
		})
	}
	for range 20 {
		reload()
	}
	clients.Wait()
	fmt.Println(answers.Load(), current.Load().Close())
	// Output: 40000 <nil>
}
