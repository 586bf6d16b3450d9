package promises

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/doc"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

var (
	fence   = regexp.MustCompile("(?ms)^```(console|go)\n(.*?)^```$")
	command = regexp.MustCompile(`(?m)^\$ `)
	link    = regexp.MustCompile(`\]\(([^):]+)\)`)
)

// TestManual runs each page's examples in order, in a folder that holds a copy of
// testdata. In a console block, a line that starts with "$ " is a command, and
// what follows is its output. A go block is saved as main.go.
func TestManual(t *testing.T) {
	needGoCommand(t)
	if runtime.GOOS == "windows" {
		t.Skip("the examples need a POSIX shell")
	}
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	bin := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", bin, module+"cmd/...").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md")) // the pattern is well formed
	commands := 0
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) { commands += runPage(t, root, bin, page) })
	}
	if commands == 0 {
		t.Error("no example ran")
	}
}

func runPage(t *testing.T, root, bin, page string) (commands int) {
	dir := t.TempDir()
	save := func(name, content string) error {
		return os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600)
	}
	text, err := os.ReadFile(page)
	if err := errors.Join(err,
		os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join(root, "testdata"))),
		save("go.mod", "module example\n\ngo 1.26.0\n"),
		save("go.work", fmt.Sprintf("go 1.26.0\n\nuse .\nuse %q\n", root)),
	); err != nil {
		t.Fatal(err)
	}
	checkLinks(t, page, text)
	for _, block := range fence.FindAllStringSubmatch(string(text), -1) {
		if block[1] == "go" {
			if err := save("main.go", block[2]); err != nil {
				t.Fatal(err)
			}
			continue
		}
		for _, example := range command.Split(block[2], -1)[1:] {
			line, want, _ := strings.Cut(example, "\n")
			var stderr bytes.Buffer
			cmd := exec.Command("sh", "-c", line)
			cmd.Dir, cmd.Stderr = dir, &stderr
			cmd.Env = append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"), "GOFLAGS=-buildvcs=false", "GOWORK=")
			if got, err := cmd.Output(); err != nil || string(got) != want {
				t.Fatalf("$ %s\ngot (%v):\n%s%swant:\n%s", line, err, got, &stderr, want)
			}
			commands++
		}
	}
	return commands
}

// An example is playable only if its own file declares all that it uses.
func TestExamplesStandAlone(t *testing.T) {
	paths, _ := filepath.Glob("../../../*/example*_test.go") // the pattern is well formed
	examples := 0
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for _, example := range doc.Examples(file) {
			if examples++; example.Play == nil {
				t.Errorf("%s: Example%s cannot be copied and run", path, example.Name)
			}
		}
	}
	if examples == 0 {
		t.Error("no example was found")
	}
}

var (
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// checkLinks looks for the file that each link of a page names, and for the heading in that.
func checkLinks(t *testing.T, page string, text []byte) {
	for _, found := range link.FindAllSubmatch(text, -1) {
		name, anchor, _ := strings.Cut(string(found[1]), "#")
		path := filepath.Join(filepath.Dir(page), cmp.Or(name, filepath.Base(page)))
		_, err := os.Stat(path)
		target, _ := os.ReadFile(path) // a folder has no headings
		if err != nil || anchor != "" && !slices.ContainsFunc(heading.FindAllSubmatch(target, -1), func(h [][]byte) bool {
			return anchor == strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(string(h[1])), ""), " ", "-")
		}) {
			t.Errorf("%s: the link to %s is broken (%v)", filepath.Base(page), found[1], err)
		}
	}
}

func TestLinksOfTheSpecification(t *testing.T) {
	pages, _ := filepath.Glob("../../../spec/*.md") // the pattern is well formed
	if len(pages) == 0 {
		t.Fatal("there is no page")
	}
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		checkLinks(t, page, text)
	}
}
