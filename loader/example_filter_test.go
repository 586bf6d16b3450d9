package loader_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// This masks listed words however they are disguised, and spares allowed phrases.
func Example_chatFilter() {
	// A service would run datc once, and open its files with loader.Open.
	compile := func(o builder.Options, words ...string) *loader.Dict {
		dir, err := os.MkdirTemp("", "example")
		if err != nil {
			log.Fatal(err)
		}
		defer func() { _ = os.RemoveAll(dir) }()
		path := filepath.Join(dir, "words.dat")
		b, err := builder.New(context.Background(), path, o)
		if err != nil {
			log.Fatal(err)
		}
		for _, word := range words {
			err = errors.Join(err, b.Add(builder.Entry{Word: word}))
		}
		_, finishErr := b.Finish()
		data, readErr := os.ReadFile(path)
		d, openErr := loader.OpenBytes(data)
		if err := errors.Join(err, finishErr, readErr, openErr); err != nil {
			log.Fatal(err)
		}
		return d
	}
	banned := compile(builder.Options{
		Wildcards: true, FoldCase: true, FoldAccents: true,
		FoldMap:     map[rune]string{'4': "a", '$': "s", '賭': "赌"},
		IgnoreSpace: true, IgnorePunct: true, IgnoreSymbol: true,
	}, "rat", "spam*", "赌博")
	allowed := compile(builder.Options{FoldCase: true}, "rat race")

	mask := loader.ReplaceOptions{Mask: "*", All: true, Widen: true, Allow: allowed}
	for _, message := range []string{"SPÄM, $p4mmer and s.p.a.m", "a pirate rat in the Rat Race", "来賭 🎲 博吧"} {
		masked, err := banned.ReplaceString(message, mask)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(masked)
	}
	// Output:
	// ****, ******* and *******
	// a pirate *** in the Rat Race
	// 来*****吧
}
